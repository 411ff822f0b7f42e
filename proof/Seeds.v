(** Four numbers of a seed say which of its expansions block, whole or less part of one block. *)

From Coq Require Import Lia Permutation.
From Queens Require Import Statement Sums Placements Central Expansion Distance.

Record summary := { side : Z; quadratic : Z; linear : Z; farthest : Z }.

(** At least 24 times the total distance of k queens of the expansion by p. *)
Definition cost (seed : summary) (p k : Z) : Z :=
  4 * p * (p * quadratic seed + linear seed - 6 * (side seed * p - k) * farthest seed).

Definition valid (seed : summary) : Prop := forall p n k,
  factor p -> 2 <= n -> side seed * p <= n -> side seed * p - p <= k <= side seed * p ->
  cost seed p k < 6 * room n k -> exists queens, blocker n queens /\ size queens = k.

Definition summarise (far : square) (queens : list square) : summary :=
  let s := size queens in {|
    side := s;
    quadratic := sum (quadratic_part s) queens;
    linear := sum (middle_part s) queens + Z.max 0 (sum (off_centre_part s) queens);
    farthest := distance s far - 4 |}.

Lemma centred_expansion far queens p n :
  let seed := summarise far queens in
  let large := expansion p ((n - side seed * p) / 2) queens in
  factor p -> side seed * p <= n -> placement (side seed) queens ->
  placement n large /\ 24 * sum (distance n) large <= cost seed p (side seed * p).
Proof.
  unfold cost; cbn [summarise side quadratic linear]; set (s := size queens).
  intros Hp Hfits Hseed; split.
  - apply (expansion_is_placement s); auto; Z.div_mod_to_equations; lia.
  - assert (Hodd : (n - s * p) mod 2 = 0 \/ (n - s * p) mod 2 = 1) by (Z.div_mod_to_equations; lia).
    pose proof (expansion_distance s p ((n - s * p) / 2) _ n Hp Hodd
      ltac:(Z.div_mod_to_equations; lia) queens) as Hdistance.
    set (lean := sum (off_centre_part s) queens) in *.
    assert (0 <= p * Z.max 0 lean /\ p * lean <= p * Z.max 0 lean) by (destruct Hp as [Hp _]; clear - Hp; nia).
    destruct Hodd as [Hodd|Hodd]; rewrite Hodd in Hdistance; clear Hodd; lia.
Qed.

Theorem summary_is_valid far queens :
  placement (size queens) queens -> In far queens -> valid (summarise far queens).
Proof.
  intros Hseed Hfar p n k Hp Hn Hfits Hk Hcost.
  destruct (centred_expansion far queens p n Hp Hfits Hseed) as [Hplaced Hdistance].
  unfold cost in *; cbn [summarise side farthest] in *.
  set (s := size queens) in *; set (margin := (n - s * p) / 2) in *.
  pose proof (size_expansion p margin queens ltac:(lia)) as Hsize; fold s in Hsize.
  (* The queens too many are dropped from the block of the far queen. *)
  assert (exists before dropped after, expansion p margin queens = before ++ dropped ++ after
    /\ size dropped = s * p - k /\ incl dropped (block p margin far))
    as (before & dropped & after & Hsplit & Hdropped & Hblock).
  { destruct (in_split _ _ Hfar) as (first & last & Hqueens).
    exists (expansion p margin first), (map (block_queen p margin far) (range 0 (s * p - k))).
    eexists; rewrite Hqueens at 1; unfold expansion; rewrite flat_map_app; cbn [flat_map].
    unfold block at 2 5; rewrite (range_split 0 (s * p - k) p), map_app, <- app_assoc by lia.
    rewrite size_map, size_range by lia; repeat split; auto with datatypes; lia. }
  assert (Hsaved : p * (distance s far - 4) * size dropped <= sum (distance n) dropped).
  { apply sum_at_least; intros queen Hqueen%Hblock.
    apply (block_distance s p margin ((n - s * p) mod 2)); auto;
      subst margin; clear; Z.div_mod_to_equations; lia. }
  rewrite Hsplit, ?sum_app, ?size_app, ?Hdropped in *.
  assert (Hkept : size (before ++ after) = k) by (rewrite size_app; lia).
  exists (before ++ after); split; [|exact Hkept].
  apply central_queens_block; rewrite ?Hkept, ?sum_app; try lia.
  apply (placement_tail n dropped), (placement_reordered n _ _ (Permutation_app_swap_app _ _ _) Hplaced).
Qed.

(** A seed is given as the column of each row's queen. *)
Definition read_seed (columns : list Z) : option summary :=
  let s := size columns in
  match combine (range 1 (s + 1)) columns with
  | nil => None
  | first :: rest =>
    let farther q q' := if distance s q <? distance s q' then q' else q in
    if is_placement (size (first :: rest)) (first :: rest)
    then Some (summarise (fold_right farther first rest) (first :: rest)) else None
  end.

Lemma read_seed_is_valid columns seed : read_seed columns = Some seed -> valid seed.
Proof.
  unfold read_seed; destruct (combine _ _) as [|first rest]; [discriminate|].
  destruct (is_placement _ _) eqn:Hseed; [intros [= <-] | discriminate].
  apply summary_is_valid; [now apply is_placement_sound|]; clear Hseed.
  induction rest as [|q rest IH]; cbn [fold_right]; [|destruct (_ <? _)]; cbn in *; tauto.
Qed.
