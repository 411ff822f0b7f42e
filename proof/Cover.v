(** A cover refutes: the method of Glock, Munhá Correia and Sudakov, in integers. *)

From Coq Require Import Lia.
From Queens Require Import Statement Sums Placements.

Definition lines (n : Z) (f : family) : list Z :=
  match f with
  | Row | Column => range 1 (n + 1)
  | Diagonal => range (1 - n) n
  | Antidiagonal => range 2 (2 * n + 1)
  end.

Definition over_families (term : family -> Z) : Z :=
  term Row + term Column + term Diagonal + term Antidiagonal.

Definition free (n : Z) (queens : list square) (q : square) : Prop :=
  on_board n q /\ forall queen, In queen queens -> ~ attacks queen q.

Section Weights.
  Variables (n : Z) (weight : family -> Z -> Z).
  Hypothesis nonnegative : forall f number, 0 <= weight f number.

  Definition load (q : square) : Z := over_families (fun f => weight f (line f q)).
  Definition total : Z := over_families (fun f => sum (weight f) (lines n f)).

  Lemma loads_within_total queens : placement n queens -> sum load queens <= total.
  Proof.
    intros [Hon Hlines]%placement_by_lines; rewrite Forall_forall in Hon.
    unfold load, total, over_families; rewrite !sum_add.
    enough (forall f, sum (fun q => weight f (line f q)) queens <= sum (weight f) (lines n f))
      by (repeat apply Z.add_le_mono; auto).
    intros f; rewrite <- sum_map; apply sum_of_part; auto.
    intros number ([i j] & <- & H%Hon)%in_map_iff.
    destruct f; apply in_range; cbn [line on_board] in *; lia.
  Qed.

  (** The lines of the given queens do not count, since no added queen is on them. *)
  Theorem cover_refutes one queens :
    (forall q, free n queens q -> one <= load q) ->
    total - sum load queens < one * (n - size queens) ->
    ~ completable n queens.
  Proof.
    intros Hcovered Hlight (added & Hfull & Hsize).
    assert (Hadded : one * size added <= sum load added).
    { apply sum_at_least; intros q Hq; apply Hcovered; split.
      - apply (proj1 (Forall_forall _ _) (proj1 Hfull)); auto with datatypes.
      - eauto using added_is_safe. }
    apply loads_within_total in Hfull.
    rewrite sum_app in Hfull; rewrite size_app in Hsize.
    replace (n - size queens) with (size added) in Hlight; lia.
  Qed.
End Weights.
