(** The definitions are not empty: a placement can be completable, and queens can clash. *)

From Queens Require Import Statement Placements.
Import ListNotations.

Example nauck : completable 8 [(5, 2); (4, 4)].
Proof.
  exists [(1, 5); (2, 1); (3, 8); (6, 7); (7, 3); (8, 6)].
  split; [apply is_placement_sound|]; reflexivity.
Qed.

Example two_on_a_diagonal : ~ placement 8 [(5, 2); (4, 3)].
Proof.
  intros [_ Hsafe]; inversion_clear Hsafe as [|? ? Hfirst _]; inversion_clear Hfirst as [|? ? H _].
  apply H; cbn; auto.
Qed.
