import Auction.Payments

/-! The claims about money, for any number of bidders, sets, owners, auctions and steps. -/
set_option autoImplicit false
namespace Auction

/-- No robot gains by bidding anything but its value, whatever the others bid. Rebates count, at any step. -/
theorem truthful (c : Context) (a : Bidding) (valid : a.Valid) (step : (c.step [a]).Valid)
    (i : Nat) (bidder : i < a.owners.length) (lie : Int) :
    payoff c a (item a.owners i) (a.bids.set i lie) ≤ payoff c a (item a.owners i) a.bids :=
  no_bid_gains valid step bidder

/-- No owner gains by changing any or all of its robots' bids together. Rebates count, at any step. -/
theorem fleet_truthful (c : Context) (a : Bidding) (valid : a.Valid) (step : (c.step [a]).Valid)
    (o : Owner) (bids : o ∈ a.owners) (lies : List Int) (length : lies.length = a.bids.length)
    (others : ∀ i ∉ placesOf a.owners o, item lies i = item a.bids i) :
    payoff c a o lies ≤ payoff c a o a.bids :=
  no_lie_gains valid step bids length others

/-- The payments of an auction never add up to less than zero. -/
theorem non_negative_surplus (a : Bidding) (valid : a.Valid) : 0 ≤ a.revenue :=
  revenue_nonneg valid

/-- At a ring, a robot that bids its value never pays more than it gains, so it pays nothing to stand still. -/
theorem individually_rational (a : Bidding) (valid : a.Valid) (o : Owner) (bids : o ∈ a.owners) :
    a.payment o ≤ a.gain o a.bids ∧
      ((∀ i ∈ placesOf a.owners o, item a.outcome.go i = false) → a.payment o = 0) :=
  rational valid bids

/-- All revenue goes to the owners who did not bid. Only if every owner bid does it stay with the site, for good. -/
theorem budget_balanced :
    -- What is paid in a run is rebated or held.
    (∀ held run, (∀ s ∈ run, s.Valid) → held + paid run = rebated (fun _ => true) held run + heldAfter held run) ∧
    -- What is held changes by exactly the revenue of the auctions at which every owner bid.
    (∀ held run, heldAfter held run = held + sumOver run fun s =>
      sumOver s.auctions fun a => if ∀ o ∈ s.fleet, o ∈ a.owners then a.revenue else 0) ∧
    -- An owner that bids has the same rebates, over the whole run, as if the auction had not been held.
    (∀ (c : Context) a, (c.step [a]).Valid → ∀ o ∈ a.owners, c.rebates [a] o = c.rebates [] o) :=
  ⟨fun _ _ => books_balance, fun _ _ => held_grows, fun _ _ valid _ => no_rebate valid⟩

/-! The hypotheses can be met. Owner 0 has two bidders, which outbid owner 1 and pay 3. At the first step the two
robots of owner 2 share that, with a remainder. At the second they have left, so it is held. -/

def ring : Bidding :=
  { owners := [0, 0, 1], ids := [2, 1, 3], bids := [1, 10, 3], sets := [[0, 2], [0, 1]], remainderTo := 3 }

def context : Context :=
  { held := 0, earlier := [], fleet := [0, 0, 1, 2, 2], before := [], after := [], later := [⟨[0, 0, 1], [ring]⟩] }

def run : List Step := context.step [ring] :: context.later

theorem example_is_valid : ring.Valid ∧ ∀ s ∈ run, s.Valid :=
  ⟨by constructor <;> decide, by unfold Step.Valid; decide⟩

theorem example_moves_money :
    ring.outcome = ⟨[true, true, false], [0, 3, 0]⟩ ∧
    paid run = 6 ∧ rebated (· = 2) 0 run = 3 ∧ heldAfter 0 run = 3 ∧
    payoff context ring 0 ring.bids = 8 ∧ payoff context ring 0 [1, 2, 3] = 1 := by
  decide +kernel

end Auction
