/-! What the generated definitions are written in. -/
namespace Auction

/-- `list[i]`. -/
def item [Inhabited α] (list : List α) (i : Nat) : α := list.getD i default

/-- Takes `start` through `step` for each index from 0 up to `length`. -/
def fold (length : Nat) (start : α) (step : α → Nat → α) : α :=
  match length with
  | 0 => start
  | i + 1 => step (fold i start step) i

structure Outcome where
  go : List Bool
  pay : List Int
  deriving DecidableEq

structure Books where
  (fleet everyone forgone held : Int)

structure Booked extends Books where
  remainder : Int

abbrev Owner := Nat

/-- The places of `o` in a list of owners. -/
def placesOf (owners : List Owner) (o : Owner) : List Nat :=
  (List.range owners.length).filter (item owners · = o)

/-- The bidders, grouped by owner. -/
def agentsOf (owners : List Owner) : List (List Nat) := owners.eraseDups.map (placesOf owners)

end Auction
