(** A witness is a list of seeds, and steps up to a board from which the first seed serves alone. *)

From Coq Require Import Lia.
From Queens Require Import Statement Seeds Steps Tail.

Definition accepts (t : bound) (first : Z) (seeds : list (option summary)) steps : bool :=
  match nth 0 seeds None, walk t seeds first steps with
  | Some seed, Some beyond => (0 <? num t) && (0 <? den t) && serves_from t seed beyond
  | _, _ => false
  end.

Theorem witness_sound a b c first columns steps :
  accepts {| num := a; den := b; spare := c |} first (map read_seed columns) steps = true ->
  forall n, first <= n -> exists queens, blocker n queens /\ b * (size queens - c) <= a * n.
Proof.
  set (t := {| num := a |}); set (seeds := map read_seed columns); unfold accepts.
  assert (Hseeds : forall place seed, nth place seeds None = Some seed -> valid seed).
  { intros place seed; change None with (read_seed nil); unfold seeds.
    rewrite map_nth; apply read_seed_is_valid. }
  destruct (nth 0 seeds None) as [seed|] eqn:Hseed; [|discriminate].
  destruct (walk t seeds first steps) as [beyond|] eqn:Hwalk; [|discriminate].
  intros [[Ha%Z.ltb_lt Hb%Z.ltb_lt]%andb_prop Htail]%andb_prop n Hn.
  assert (blocked t n) as (queens & Hblocks & Hsize).
  { destruct (Z_lt_ge_dec n beyond).
    - apply (walk_sound t ltac:(lia) Hb seeds steps beyond n Hseeds first Hwalk); lia.
    - apply (serves_from_sound t seed beyond); eauto; lia. }
  exists queens; split; [exact Hblocks|].
  unfold allowed in Hsize; cbn [t num den spare] in *; clear - Hb Hsize.
  transitivity (b * (a * n / b)); [apply Z.mul_le_mono_nonneg_l; lia | now apply Z.mul_div_le].
Qed.

Corollary witness_without_spare_sound a b first columns steps :
  accepts {| num := a; den := b; spare := 0 |} first (map read_seed columns) steps = true ->
  forall n, first <= n -> exists queens, blocker n queens /\ b * size queens <= a * n.
Proof.
  intros Haccepted n Hn; destruct (witness_sound _ _ _ _ _ _ Haccepted n Hn) as [queens H].
  exists queens; now rewrite Z.sub_0_r in H.
Qed.
