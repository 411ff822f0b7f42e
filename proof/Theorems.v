(** Each bound of [Statement] holds. *)

From Queens Require Import Statement.
From Queens Require Paper Stored.

Theorem nielsen_bound_holds : nielsen_bound.
Proof. exact Paper.paper_bound. Qed.

Theorem our_bound_holds : our_bound.
Proof. exact Stored.bound. Qed.

Theorem our_bound_on_small_boards_holds : our_bound_on_small_boards.
Proof. exact Stored.bound_with_spare_queens. Qed.
