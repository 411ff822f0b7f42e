(** Queens that keep close enough to the centre are a blocker. The weights are H. M. Nielsen's. *)

From Coq Require Import Lia.
From Queens Require Import Statement Sums Placements Cover.

(** Twice the offset of a line from the middle one of its family, which is an integer. *)
Definition offset (n : Z) (f : family) (number : Z) : Z :=
  match f with
  | Row | Column => 2 * number - (n + 1)
  | Diagonal => 2 * number
  | Antidiagonal => 2 * (number - (n + 1))
  end.

Definition distance (n : Z) (q : square) : Z :=
  over_families (fun f => Z.abs (offset n f (line f q))).

(** A load of 2 h stands for 1. *)
Definition weight (n h : Z) (f : family) (number : Z) : Z :=
  match f with
  | Row | Column => Z.abs (Z.abs (offset n f number) - 2 * h)
  | Diagonal | Antidiagonal => Z.max 0 (2 * h - Z.abs (offset n f number))
  end.

Ltac unfold_weights := unfold load, distance, over_families, weight, offset, line.

Lemma every_square_is_covered n h q : 2 * h <= load (weight n h) q.
Proof. destruct q; unfold_weights; lia. Qed.

Lemma load_by_distance n h q : 8 * h <= load (weight n h) q + distance n q.
Proof. destruct q; unfold_weights; lia. Qed.

Lemma rows_weigh n h : 0 <= n ->
  2 * sum (weight n h Row) (lines n Row) <= 4 * h ^ 2 + (n - 2 * h) ^ 2 + 1.
Proof.
  intros Hn; cbn [lines]; destruct (Z.Even_or_Odd n) as [[r Hr]|[r Hr]].
  all: rewrite (range_split 1 (r + 1)), sum_app by lia.
  all: pose proof (sum_abs_progression (2 * h - n - 1) 2 (weight n h Row) 1 (r + 1)
         ltac:(lia) ltac:(lia) ltac:(unfold_weights; lia)).
  all: pose proof (sum_abs_progression (- 2 * h - n - 1) 2 (weight n h Row) (r + 1) (n + 1)
         ltac:(lia) ltac:(lia) ltac:(unfold_weights; lia)).
  all: subst n; lia.
Qed.

Lemma tent_weighs h middle f a b : 0 <= h -> a <= middle - h -> middle + h <= b ->
  (forall x, f x = Z.max 0 (2 * h - 2 * Z.abs (x - middle))) -> sum f (range a b) = 2 * h ^ 2.
Proof.
  intros Hh Ha Hb Hf.
  rewrite (range_split a (middle - h) b), (range_split (middle - h) middle b),
    (range_split middle (middle + h) b), !sum_app by lia.
  pose proof (fun c d a b => sum_progression c d f a b) as Hpiece; setoid_rewrite Hf in Hpiece.
  pose proof (Hpiece 0 0 a (middle - h) ltac:(lia) ltac:(lia)).
  pose proof (Hpiece (2 * (h - middle)) 2 (middle - h) middle ltac:(lia) ltac:(lia)).
  pose proof (Hpiece (2 * (h + middle)) (-2) middle (middle + h) ltac:(lia) ltac:(lia)).
  pose proof (Hpiece 0 0 (middle + h) b ltac:(lia) ltac:(lia)).
  clear Hpiece Hf; lia.
Qed.

Lemma total_weight n h : 0 <= h < n -> total n (weight n h) <= 8 * h ^ 2 + (n - 2 * h) ^ 2 + 1.
Proof.
  intros Hh; pose proof (rows_weigh n h ltac:(lia)) as Hrows.
  unfold total, over_families; change (weight n h Column) with (weight n h Row); cbn [lines] in *.
  rewrite (tent_weighs h 0 (weight n h Diagonal)), (tent_weighs h (n + 1) (weight n h Antidiagonal));
    try (intros x; unfold_weights; lia); lia.
Qed.

(** Four times the total distance that k queens may have, and still block. *)
Definition room (n k : Z) : Z := 3 * (n + k) * (n + k) - 4 * n * n - 16.

Theorem central_queens_block n queens : 2 <= n -> size queens <= n ->
  placement n queens -> 4 * sum (distance n) queens < room n (size queens) -> blocker n queens.
Proof.
  unfold room; intros Hn Hk Hplaced Hroom; split; [exact Hplaced|].
  assert (0 <= size queens) by (unfold size; lia).
  (* The best h is (n + k) / 4, and rounding it costs little. *)
  assert (exists h, -2 <= 4 * h - (n + size queens) <= 2 /\ 0 <= h < n) as (h & Hnear & Hh).
  { exists ((n + size queens + 2) / 4); Z.div_mod_to_equations; lia. }
  assert (Hrounding : (4 * h - (n + size queens)) ^ 2 <= 4) by nia.
  apply (cover_refutes n (weight n h)) with (one := 2 * h).
  - intros [] number; unfold weight; lia.
  - intros; apply every_square_is_covered.
  - pose proof (total_weight n h Hh).
    pose proof (sum_at_least _ _ queens (fun q _ => load_by_distance n h q)) as Hloads.
    rewrite sum_add in Hloads; lia.
Qed.
