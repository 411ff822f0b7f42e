(** A finite range of boards is checked by computation, in steps that each name an expansion. *)

From Coq Require Import Lia.
From Queens Require Import Statement Central Expansion Seeds.
Import ListNotations.

(** At most num / den * n + spare queens. *)
Record bound := { num : Z; den : Z; spare : Z }.

Definition allowed (t : bound) (n : Z) : Z := num t * n / den t + spare t.

Definition blocked (t : bound) (n : Z) : Prop :=
  exists queens, blocker n queens /\ size queens <= allowed t n.

Lemma room_is_concave k a n b c : a <= n <= b -> c < 6 * room a k -> c < 6 * room b k -> c < 6 * room n k.
Proof. unfold room; intros; destruct (Z_le_gt_dec n (3 * k)); nia. Qed.

Section Steps.
  Variable t : bound.
  Hypotheses (Hnum : 0 <= num t) (Hden : 0 < den t).

  (** One number of queens serves all boards from a to b. *)
  Definition serves (seed : summary) (p a b : Z) : bool :=
    let whole := side seed * p in
    let k := Z.min whole (allowed t a) in
    let c := cost seed p k in
    (2 <=? a) && (whole <=? a) && (whole - p <=? k) && (c <? 6 * room a k) && (c <? 6 * room b k).

  Fixpoint serves_in_halves (depth : nat) (seed : summary) (p a b : Z) : bool :=
    if serves seed p a b then true else
    match depth with
    | O => false
    | S rest =>
      let middle := Z.div2 (a + b) in
      if serves_in_halves rest seed p a middle then serves_in_halves rest seed p (middle + 1) b else false
    end.

  Definition is_factor (p : Z) : bool := (0 <? p) && ((p mod 6 =? 1) || (p mod 6 =? 5)).

  (** A step is the place of a seed in the list, a factor, and the last board that they serve.
      Returns the first board beyond all steps. *)
  Fixpoint walk (seeds : list (option summary)) (first : Z) (steps : list (Z * Z * Z)) : option Z :=
    match steps with
    | [] => Some first
    | (place, p, last) :: rest =>
      match nth (Z.to_nat place) seeds None with
      | Some seed =>
        if is_factor p && serves_in_halves 64 seed p first last then walk seeds (last + 1) rest else None
      | None => None
      end
    end%bool.

  Lemma serves_sound seed p a b n : valid seed -> factor p ->
    serves seed p a b = true -> a <= n <= b -> blocked t n.
  Proof.
    unfold serves; set (k := Z.min _ _); intros Hseed Hp Hserves Hn.
    destruct (Hseed p n k Hp) as (queens & Hblocks & Hsize); try lia.
    - apply (room_is_concave k a n b); lia.
    - exists queens; split; [exact Hblocks|]; transitivity (allowed t a); [lia|].
      apply Z.add_le_mono_r, Z.div_le_mono, Z.mul_le_mono_nonneg_l; lia.
  Qed.

  Lemma serves_in_halves_sound seed p n depth : valid seed -> factor p ->
    forall a b, serves_in_halves depth seed p a b = true -> a <= n <= b -> blocked t n.
  Proof.
    intros Hseed Hp; induction depth as [|depth IH]; intros a b; cbn [serves_in_halves].
    all: destruct (serves seed p a b) eqn:Hwhole; eauto using serves_sound; try discriminate.
    destruct (serves_in_halves depth seed p a _) eqn:Hlower; [intros Hupper Hn | discriminate].
    destruct (Z_le_gt_dec n (Z.div2 (a + b))); [apply (IH _ _ Hlower) | apply (IH _ _ Hupper)]; lia.
  Qed.

  Theorem walk_sound seeds steps beyond n :
    (forall place seed, nth place seeds None = Some seed -> valid seed) ->
    forall first, walk seeds first steps = Some beyond -> first <= n < beyond -> blocked t n.
  Proof.
    intros Hseeds; induction steps as [|[[place p] last] steps IH]; intros first; cbn [walk].
    - intros [= ->]; lia.
    - destruct (nth _ seeds None) as [seed|] eqn:Hseed; [|discriminate].
      destruct (_ && _)%bool eqn:Hstep; [intros Hrest Hn | discriminate].
      apply andb_prop in Hstep as [Hp Hserves].
      destruct (Z_le_gt_dec n last); [|apply (IH _ Hrest); lia].
      apply (serves_in_halves_sound seed p n 64) with first last; eauto; [|lia].
      clear - Hp; unfold is_factor, factor in *; lia.
  Qed.
End Steps.
