import Auction.Kernel

/-! The model round the kernel's `settle`, `startStep` and `bookRevenue`. -/
set_option autoImplicit false
namespace Auction

def sumOver {α : Type} (list : List α) (f : α → Int) : Int := (list.map f).sum

/-- One auction. A bidder is an index into `owners`, `ids` and `bids`. -/
structure Bidding where
  owners : List Owner
  ids : List Int
  bids : List Int
  /-- The sets of bidders that may move together. -/
  sets : List (List Nat)
  /-- The robot of the fleet that gets the remainder of the revenue. -/
  remainderTo : Nat

structure Bidding.Valid (a : Bidding) : Prop where
  lengths : a.ids.length = a.owners.length ∧ a.bids.length = a.owners.length
  ids : a.ids.Nodup
  bids : ∀ bid ∈ a.bids, 0 ≤ bid
  sets : ∀ set ∈ a.sets, set.Nodup ∧ ∀ i ∈ set, i < a.owners.length

def Bidding.outcome (a : Bidding) : Outcome := settle a.sets a.bids a.ids (agentsOf a.owners)

def Bidding.revenue (a : Bidding) : Int := a.outcome.pay.sum

/-- What is listed on the bidders of `o`. -/
def Bidding.payment (a : Bidding) (o : Owner) : Int := sumOver (placesOf a.owners o) (item a.outcome.pay)

/-- The values of the bidders of `o` that move. -/
def Bidding.gain (a : Bidding) (o : Owner) (values : List Int) : Int :=
  sumOver (placesOf a.owners o) fun i => if item a.outcome.go i then item values i else 0

/-- One step. A robot is an index into `fleet`, which has its owner. The fleet may differ at each step. -/
structure Step where
  fleet : List Owner
  auctions : List Bidding

/-- All that is used of rule R4: a remainder goes to a robot that is not excluded, if there is one. -/
def Step.Valid (s : Step) : Prop :=
  ∀ a ∈ s.auctions, (∃ o ∈ s.fleet, o ∉ a.owners) →
    a.remainderTo < s.fleet.length ∧ item s.fleet a.remainderTo ∉ a.owners

def book (fleet : List Owner) (books : Books) (a : Bidding) : Booked :=
  bookRevenue books a.revenue (fleet.countP (· ∈ a.owners))

/-- A robot is credited `everyone`, less the `forgone` of each auction at which its owner bids, plus its remainders. -/
def credit (fleet : List Owner) (robot : Nat) (books : Books) : List Bidding → Int
  | [] => books.everyone
  | a :: rest =>
    let booked := book fleet books a
    credit fleet robot booked.toBooks rest
      - (if item fleet robot ∈ a.owners then booked.forgone else 0)
      + (if robot = a.remainderTo then booked.remainder else 0)

def Step.heldAfter (held : Int) (s : Step) : Int :=
  (s.auctions.foldl (fun books a => (book s.fleet books a).toBooks) (startStep s.fleet.length held)).held

/-- What is held after a run that starts with `held`. -/
def heldAfter (held : Int) (run : List Step) : Int := run.foldl Step.heldAfter held

def paid (run : List Step) : Int := sumOver run fun s => sumOver s.auctions Bidding.revenue

/-- What is credited, over a whole run, to the robots of the owners that `counts` accepts. -/
def rebated (counts : Owner → Bool) (held : Int) : List Step → Int
  | [] => 0
  | s :: rest =>
    (sumOver (List.range s.fleet.length) fun robot =>
      if counts (item s.fleet robot) then credit s.fleet robot (startStep s.fleet.length held) s.auctions else 0)
    + rebated counts (s.heldAfter held) rest

/-- The rest of a run: the steps round one step, and that step's other auctions. -/
structure Context where
  held : Int
  (earlier later : List Step)
  fleet : List Owner
  (before after : List Bidding)

def Context.step (c : Context) (here : List Bidding) : Step := ⟨c.fleet, c.before ++ here ++ c.after⟩

/-- All the rebates of `o` in the run, if the auctions `here` are held in it. -/
def Context.rebates (c : Context) (here : List Bidding) (o : Owner) : Int :=
  rebated (· = o) c.held (c.earlier ++ c.step here :: c.later)

/-- What `o` ends with if the bids are `bids`, where those of `a` are its true values. -/
def payoff (c : Context) (a : Bidding) (o : Owner) (bids : List Int) : Int :=
  let played := { a with bids }
  played.gain o a.bids - played.payment o + c.rebates [played] o

end Auction
