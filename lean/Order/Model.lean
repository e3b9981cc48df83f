import Order.Kernel
/-! The order table around the generated rules `acceptsAll`, `standing`, `rerouted`, `afterRequest` and
`afterArrival`, and the words of the theorems. -/
namespace Order
open Classical

/-- Any legs for any robots, which may be new to the floor. -/
structure Proposal where
  robots : List Int
  legAt : (robot index : Int) → Leg
  last : (robot : Int) → Int

inductive Event
  | propose (proposal : Proposal)
  | request (robot : Int)
  | report (robot : Int)
  | remove (robot : Int)

noncomputable def State.oldRouteOf (state : State) (p : Proposal) (robot : Int) : Route :=
  if robot ∈ state.robots then state.routeOf robot else standing (p.legAt robot)

noncomputable def State.proposed (state : State) (p : Proposal) : State where
  robots := p.robots ++ state.robots
  routeOf robot :=
    if robot ∈ p.robots then rerouted (state.oldRouteOf p robot) (p.legAt robot) (p.last robot)
    else state.routeOf robot

/-- Replaces the route of a robot that is on the floor. -/
def State.set (state : State) (robot : Int) (route : Route) : State :=
  { state with routeOf := fun r => if r = robot ∧ r ∈ state.robots then route else state.routeOf r }

/-- The methods `propose`, `release`, `arrive` and `remove` of the order table. -/
noncomputable def after (floor : Floor) (state : State) : Event → State
  | .propose p =>
    if acceptsAll floor (state.proposed p) p.robots (state.oldRouteOf p) then state.proposed p else state
  | .request robot => state.set robot (afterRequest floor state robot)
  | .report robot => state.set robot (afterArrival (state.routeOf robot))
  | .remove robot => { state with robots := state.robots.filter (· ≠ robot) }

/-- What any events, in any order, make of an empty floor. -/
inductive Reachable (floor : Floor) : State → Prop
  | empty (routeOf) : Reachable floor ⟨[], routeOf⟩
  | step {state} (event) : Reachable floor state → Reachable floor (after floor state event)

/-- The state after the first `n` of an endless series of events. -/
noncomputable def run (floor : Floor) (start : State) (events : Nat → Event) : Nat → State
  | 0 => start
  | n + 1 => after floor (run floor start events n) (events n)

def Floor.Conflict (floor : Floor) (a b : Int) : Prop := a = b ∨ floor.Lists a b

/-- A robot holds the place that it last reported, and the edge and the place of each leg released since. -/
def Route.Holds (route : Route) (resource : Int) : Prop :=
  resource = (route.legAt route.reached).place ∨
    ∃ i, route.reached < i ∧ i ≤ route.released ∧
      (resource = (route.legAt i).edge ∨ resource = (route.legAt i).place)

def Collision (floor : Floor) (state : State) : Prop :=
  ∃ a ∈ state.robots, ∃ b ∈ state.robots, ∃ x y,
    a ≠ b ∧ (state.routeOf a).Holds x ∧ (state.routeOf b).Holds y ∧ floor.Conflict x y

/-- Each released leg is a leg of the route, and its edge starts where the leg before it ends. -/
def Route.IsOnTrack (floor : Floor) (route : Route) : Prop :=
  route.released ≤ route.last ∧ ∀ i, route.reached ≤ i → i < route.released →
    floor.Joins (route.legAt (i + 1)).edge (route.legAt i).place (route.legAt (i + 1)).place

/-- The route starts at the place of leg `start` of `old`, and has all that `old` had released from there. -/
def Route.Continues (route old : Route) (start : Int) : Prop :=
  ∀ k, 0 ≤ k → start + k ≤ old.released →
    route.reached + k ≤ route.released ∧
    (route.legAt (route.reached + k)).place = (old.legAt (start + k)).place ∧
    (0 < k → (route.legAt (route.reached + k)).edge = (old.legAt (start + k)).edge)

def Route.IsDriving (route : Route) : Prop := route.reached < route.released

/-- No event moves a robot or takes a released leg from it, but that its own report ends the leg that it drives. -/
def KeepsReleased (floor : Floor) (state : State) : Prop :=
  ∀ event, ∀ robot ∈ state.robots,
    let old := state.routeOf robot
    ((after floor state event).routeOf robot).Continues old
      (if event = .report robot ∧ old.IsDriving then old.reached + 1 else old.reached)

def Unfinished (state : State) : Prop :=
  ∃ robot ∈ state.robots, (state.routeOf robot).reached < (state.routeOf robot).last

/-- No proposal comes, and each robot asks and reports again and again, in any order and however late. -/
def IsFair (robots : List Int) (events : Nat → Event) : Prop :=
  (∀ n p, events n ≠ .propose p) ∧
    ∀ robot ∈ robots, ∀ n, (∃ m ≥ n, events m = .request robot) ∧ (∃ m ≥ n, events m = .report robot)
