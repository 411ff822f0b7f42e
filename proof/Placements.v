(** A placement is a list of squares on the board that repeats no line. *)

From Coq Require Import Lia Permutation.
From Queens Require Import Statement Sums.
Import ListNotations.

Inductive family := Row | Column | Diagonal | Antidiagonal.

(** The number of the line of a family through a square. *)
Definition line (f : family) (q : square) : Z :=
  let (i, j) := q in
  match f with Row => i | Column => j | Diagonal => j - i | Antidiagonal => i + j end.

Lemma attacks_on_line q q' : attacks q q' <-> exists f, line f q = line f q'.
Proof.
  destruct q, q'; cbn; split.
  - intros [|[|[|]]]; [exists Row | exists Column | exists Diagonal | exists Antidiagonal]; easy.
  - intros [[] H]; auto.
Qed.

Lemma placement_by_lines n queens :
  placement n queens <-> Forall (on_board n) queens /\ forall f, NoDup (map (line f) queens).
Proof.
  apply and_iff_compat_l; induction queens as [|q queens IH]; cbn; split.
  - constructor.
  - constructor.
  - inversion_clear 1 as [|? ? Hsafe Hrest]; intros f; constructor; [|now apply IH].
    intros (q' & Hline & Hin)%in_map_iff; rewrite Forall_forall in Hsafe.
    apply (Hsafe q' Hin), attacks_on_line; eauto.
  - intros H; constructor.
    + apply Forall_forall; intros q' Hin [f Hline]%attacks_on_line.
      destruct (proj1 (NoDup_cons_iff _ _) (H f)) as [[] _].
      rewrite Hline; now apply in_map.
    + apply IH; intros f; exact (proj2 (proj1 (NoDup_cons_iff _ _) (H f))).
Qed.

Lemma placement_reordered n queens queens' :
  Permutation queens queens' -> placement n queens -> placement n queens'.
Proof.
  rewrite !placement_by_lines; intros Hsame [Hon Hlines]; split.
  - now rewrite <- Hsame.
  - intros f; now rewrite <- Hsame.
Qed.

Lemma placement_tail n dropped kept : placement n (dropped ++ kept) -> placement n kept.
Proof.
  induction dropped as [|q dropped IH]; [easy|].
  intros [Hon Hsafe]; inversion Hon; inversion Hsafe; now apply IH.
Qed.

Lemma added_is_safe n queens added q q' :
  placement n (queens ++ added) -> In q queens -> In q' added -> ~ attacks q q'.
Proof.
  intros [_ Hsafe] Hq Hq'; induction queens as [|first queens IH]; [easy|].
  inversion_clear Hsafe as [|? ? Hfirst Hrest]; destruct Hq as [->|Hq]; [|auto].
  rewrite Forall_forall in Hfirst; auto with datatypes.
Qed.

(** The same test as a program. *)

Fixpoint distinct (numbers : list Z) : bool :=
  match numbers with
  | [] => true
  | x :: rest => negb (existsb (Z.eqb x) rest) && distinct rest
  end.

Definition is_placement (n : Z) (queens : list square) : bool :=
  forallb (fun '(i, j) => (1 <=? i) && (i <=? n) && (1 <=? j) && (j <=? n))%bool queens
  && forallb (fun f => distinct (map (line f) queens)) [Row; Column; Diagonal; Antidiagonal].

Lemma distinct_sound numbers : distinct numbers = true -> NoDup numbers.
Proof.
  induction numbers as [|x rest IH]; cbn; constructor; apply andb_prop in H as [Hnew Hrest]; auto.
  intros Hin; rewrite (proj2 (existsb_exists _ _)) in Hnew; [discriminate|].
  exists x; auto using Z.eqb_refl.
Qed.

Lemma is_placement_sound n queens : is_placement n queens = true -> placement n queens.
Proof.
  intros [Hon Hlines]%andb_prop; rewrite forallb_forall in Hon, Hlines.
  apply placement_by_lines; split.
  - apply Forall_forall; intros [i j] H%Hon; cbn; lia.
  - intros f; apply distinct_sound, Hlines; destruct f; cbn; auto.
Qed.
