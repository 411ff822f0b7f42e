(** Nielsen's bound, by his construction: the expansion of a single queen. *)

From Coq Require Import Lia.
From Queens Require Import Statement Placements Central Expansion Seeds.
Import ListNotations.

Definition central (n m : Z) : list square := expansion m ((n - m) / 2) [(1, 1)].

(** Its smallest picture in the paper. *)
Example central_31_7 :
  central 31 7 = [(13, 14); (14, 16); (15, 18); (16, 13); (17, 15); (18, 17); (19, 19)].
Proof. reflexivity. Qed.

Lemma size_central n m : 0 <= m -> size (central n m) = m.
Proof. intros; unfold central; rewrite size_expansion; [apply Z.mul_1_l | lia]. Qed.

Theorem central_blocks n m : factor m -> 2 <= n -> m <= n ->
  28 * m * m + 136 * m < 3 * room n m -> blocker n (central n m).
Proof.
  intros Hm Hn Hfits Hroom.
  pose proof (centred_expansion (1, 1) [(1, 1)] m n) as Hcentred; cbv zeta in Hcentred.
  change (summarise (1, 1) [(1, 1)]) with {| side := 1; quadratic := 14; linear := 68; farthest := -4 |}
    in Hcentred.
  unfold cost in Hcentred; cbn [side quadratic linear farthest] in Hcentred; rewrite Z.mul_1_l in Hcentred.
  destruct (Hcentred Hm Hfits) as [Hplaced Hdistance]; [now apply is_placement_sound|].
  fold (central n m) in *; apply central_queens_block; rewrite ?size_central; auto; destruct Hm; lia.
Qed.

Theorem paper_bound : nielsen_bound.
Proof.
  intros n Hn.
  assert (exists m, m mod 6 = 1 /\ 216 * n - 6000 < 1000 * m <= 216 * n) as (m & Hm & Hnear).
  { exists ((216 * n - 1000) / 6000 * 6 + 1); Z.div_mod_to_equations; lia. }
  exists (central n m); rewrite size_central by lia; split; [|lia].
  apply central_blocks; unfold factor, room; try lia.
  clear Hm; set (short := 216 * n - 1000 * m).
  assert (0 <= (6000 - short) * n) by (apply Z.mul_nonneg_nonneg; lia).
  assert (0 <= (6000 - short) * short) by (apply Z.mul_nonneg_nonneg; lia).
  assert (0 <= (n - 60000) * n) by (apply Z.mul_nonneg_nonneg; lia).
  subst short; lia.
Qed.
