(** Each queen of a seed is replaced by a toroidal solution of p queens, in the middle of a board. *)

From Coq Require Import Lia.
From Queens Require Import Statement Sums Placements.

Definition factor (p : Z) : Prop := 0 < p /\ (p mod 6 = 1 \/ p mod 6 = 5).

(** The column 2 u + 1 modulo p, for a row 0 <= u < p. *)
Definition knight (p u : Z) : Z := if 2 * u + 1 <? p then 2 * u + 1 else 2 * u + 1 - p.

Definition block_queen (p margin : Z) (q : square) (u : Z) : square :=
  let (i, j) := q in (margin + p * (i - 1) + u + 1, margin + p * (j - 1) + knight p u + 1).

Definition block (p margin : Z) (q : square) : list square :=
  map (block_queen p margin q) (range 0 p).

Definition expansion (p margin : Z) (seed : list square) : list square :=
  flat_map (block p margin) seed.

Lemma knight_cases p u :
  2 * u + 1 < p /\ knight p u = 2 * u + 1 \/ p <= 2 * u + 1 /\ knight p u = 2 * u + 1 - p.
Proof. unfold knight; destruct (Z.ltb_spec (2 * u + 1) p); lia. Qed.

Lemma size_block p margin q : 0 <= p -> size (block p margin q) = p.
Proof. intros; unfold block; rewrite size_map, size_range; lia. Qed.

Lemma size_expansion p margin seed : 0 <= p -> size (expansion p margin seed) = size seed * p.
Proof.
  intros Hp; induction seed as [|q seed IH]; [reflexivity|].
  unfold expansion in *; cbn [flat_map]; rewrite size_app, size_block, IH, size_cons; lia.
Qed.

(** 1, 2 and 3 are invertible modulo p. *)
Lemma cancel_slope p slope u u' k : factor p -> 1 <= slope <= 3 -> 0 <= u < p -> 0 <= u' < p ->
  slope * (u - u') = p * k -> u = u'.
Proof.
  intros [Hp Hcoprime] Hslope Hu Hu' H.
  assert (Hs : slope = 1 \/ slope = 2 \/ slope = 3) by lia.
  assert (Hk : - slope < k < slope) by (destruct Hs as [->|[->| ->]]; nia).
  assert (Hcases : k = -2 \/ k = -1 \/ k = 0 \/ k = 1 \/ k = 2) by lia.
  destruct Hs as [->|[->| ->]], Hcases as [->|[->|[->|[->| ->]]]]; Z.div_mod_to_equations; lia.
Qed.

Lemma shared_line p margin f q q' u u' : factor p -> 0 <= u < p -> 0 <= u' < p ->
  line f (block_queen p margin q u) = line f (block_queen p margin q' u') ->
  u = u' /\ line f q = line f q'.
Proof.
  intros Hp Hu Hu' Hline.
  assert (u = u') as <-.
  { assert (Hwrap : forall x, exists w, knight p x = 2 * x + 1 - p * w).
    { intros x; destruct (knight_cases p x); [exists 0 | exists 1]; lia. }
    destruct (Hwrap u) as [w Hw], (Hwrap u') as [w' Hw'].
    set (gap := line f q' - line f q); destruct q, q', f; cbn [line block_queen] in *.
    - apply (cancel_slope p 1 u u' gap); auto; lia.
    - apply (cancel_slope p 2 u u' (gap + w - w')); auto; lia.
    - apply (cancel_slope p 1 u u' (gap + w - w')); auto; lia.
    - apply (cancel_slope p 3 u u' (gap + w - w')); auto; lia. }
  split; [reflexivity|]; apply (Z.mul_reg_l _ _ p); [lia|].
  destruct q, q', f; cbn [line block_queen] in *; lia.
Qed.

Lemma in_expansion p margin seed queen : In queen (expansion p margin seed) ->
  exists q u, In q seed /\ 0 <= u < p /\ queen = block_queen p margin q u.
Proof. intros (q & Hq & (u & <- & Hu%in_range)%in_map_iff)%in_flat_map; eauto. Qed.

Lemma expansion_repeats_no_line p margin f seed : factor p ->
  NoDup (map (line f) seed) -> NoDup (map (line f) (expansion p margin seed)).
Proof.
  intros Hp; induction seed as [|q seed IH]; cbn; [constructor|].
  intros [Hnew Hseed%IH]%NoDup_cons_iff; fold (expansion p margin seed); unfold block.
  pose proof (fun u => proj1 (in_range 0 p u)) as Hrows.
  induction (range_distinct 0 p) as [|u rows Hu _ IHrows]; cbn; [exact Hseed|].
  constructor; [|auto with datatypes].
  intros (other & Hline & [Hsame_block | Hlater]%in_app_iff)%in_map_iff.
  - apply in_map_iff in Hsame_block as (u' & <- & Hu').
    apply shared_line in Hline as [-> _]; auto with datatypes.
  - apply in_expansion in Hlater as (q' & u' & Hq' & Hu' & ->).
    apply shared_line in Hline as [_ Hline]; auto with datatypes.
    apply Hnew; rewrite <- Hline; now apply in_map.
Qed.

Theorem expansion_is_placement s p margin n seed : factor p -> 0 <= margin -> margin + s * p <= n ->
  placement s seed -> placement n (expansion p margin seed).
Proof.
  rewrite !placement_by_lines, !Forall_forall; intros Hp Hmargin Hfits [Hon Hlines]; split.
  - intros queen ([i j] & u & Hq%Hon & Hu & ->)%in_expansion; cbn [on_board block_queen] in *.
    assert (0 <= p * (i - 1) <= p * (s - 1) /\ 0 <= p * (j - 1) <= p * (s - 1)) by nia.
    pose proof (knight_cases p u); lia.
  - auto using expansion_repeats_no_line.
Qed.
