import Guard.Kernel
/-! `NO_LANE`, `startProbe`, `forward`, `admit`, `mayDepart` and `mayDriveOn` are generated from the kernel. -/
namespace Guard

/-! ## Lanes as counts of robots -/

/-- `inRing` robots are inside a ring and will leave it by this lane. `next` is the lane that its head takes next. -/
structure Lane where (size onLane inRing : Nat) (next : Int)

def Lane.state (lane : Lane) : LaneState :=
  { free := lane.size - (lane.onLane + lane.inRing), hasHead := lane.onLane > 0, next := lane.next }

/-- Lanes `0` to `count - 1`. Any lane may follow any other, so every layout and every route is covered. -/
structure Roads where (count : Nat) (lane : Int → Lane)

def Roads.Has (roads : Roads) (l : Int) : Prop := 0 ≤ l ∧ l < roads.count

def Roads.WellFormed (roads : Roads) : Prop := ∀ l, roads.Has l →
  let lane := roads.lane l
  lane.size ≥ 2 ∧ (lane.next = NO_LANE ∨ lane.onLane > 0 ∧ roads.Has lane.next)

/-! ## The probe -/

/-- The hops at which a probe moves its mark. The invariant holds for any, but a probe's end needs Brent's. -/
abbrev Schedule := Nat → Bool

def Schedule.IsBrents (schedule : Schedule) : Prop := ∀ hops, schedule hops ↔ ∃ k, hops + 1 = 2 ^ k

variable (schedule : Schedule)

/-- The loop of the kernel's `closerOf`. -/
noncomputable def probeAfter (roads : Roads) (asked : Int) : Nat → Probe
  | 0 => startProbe asked
  | hops + 1 =>
    let probe := probeAfter roads asked hops
    if probe.atLane = NO_LANE then probe else forward (schedule hops) probe (roads.lane probe.atLane).state

def Finds (roads : Roads) (asked closer : Int) : Prop := ∃ hops,
  (probeAfter schedule roads asked hops).atLane = NO_LANE ∧ (probeAfter schedule roads asked hops).closer = closer

/-- The lane reached from `l` by following `k` heads. -/
def Roads.walk (roads : Roads) (l : Int) : Nat → Int
  | 0 => l
  | k + 1 => (roads.lane (roads.walk l k)).next

/-- Heads lead from `asked` to `closer` and straight back, over lanes with at most one free place. -/
def Roads.Closes (roads : Roads) (asked closer : Int) : Prop := ∃ k,
  roads.walk asked k = closer ∧ roads.walk asked (k + 1) = asked ∧
  ∀ j ≤ k, roads.Has (roads.walk asked j) ∧ (roads.lane (roads.walk asked j)).state.free ≤ 1

/-! ## A step of all lanes at once -/

/-- The guard does not bar the head of lane `l` (G2). -/
def MayEnter (roads : Roads) (l : Int) : Prop :=
  let wanted := (roads.lane l).next
  roads.Has wanted ∧ ∃ closer, Finds schedule roads wanted closer ∧ ¬(admit l (roads.lane wanted).state closer).barred

def Lane.room (lane : Lane) : Int := (admit NO_LANE lane.state NO_LANE).room

/-- Robots land on a lane from a ring, depart from its docks, and are removed by docking or by being lifted off. -/
structure Events where (headEnters : Bool) (landed departed removed liftedFromRing : Nat)

/-- `admitted` heads enter a ring to leave it by this lane. -/
structure LaneStep (lane : Lane) (e : Events) (admitted : Nat) (after : Lane) : Prop where
  g1 : admitted > 0 → admitted ≤ lane.room
  g3 : e.departed > 0 → mayDepart (lane.state.free - admitted - (e.departed - 1)) True
  size : after.size = lane.size
  onLane : after.onLane + e.headEnters.toNat + e.removed = lane.onLane + e.landed + e.departed
  inRing : after.inRing + e.landed + e.liftedFromRing = lane.inRing + admitted
  keepsHead : lane.onLane > 0 → e.headEnters = false → e.removed = 0 → e.departed = 0 → after.next = lane.next

def admittedTo (roads : Roads) (events : Int → Events) (l : Int) : Nat :=
  (List.range roads.count).countP fun k : Nat => (events k).headEnters && (roads.lane k).next == l

/-- The events are free, so any bids, breakdowns, departures and lifts are covered. -/
def Step (roads after : Roads) : Prop :=
  after.count = roads.count ∧ after.WellFormed ∧ ∃ events : Int → Events, ∀ l, roads.Has l →
    ((events l).headEnters → MayEnter schedule roads l) ∧
    LaneStep (roads.lane l) (events l) (admittedTo roads events l) (after.lane l)

inductive Reachable : Roads → Prop
  | empty {roads} : roads.WellFormed → (∀ l, (roads.lane l).onLane = 0 ∧ (roads.lane l).inRing = 0) → Reachable roads
  | step {roads after} : Reachable roads → Step schedule roads after → Reachable after

/-! ## Robots on cells and slots -/

/-- A cell of a lane, counted from its start, or a slot of a ring, from which a robot leaves or circles on. -/
inductive Place | cell (index : Nat) | slot (ring index : Nat) (leaves : Bool)

def Place.inRing : Place → Bool | .cell .. => false | .slot .. => true

/-- It is on `lane`, or will leave its ring by it. `next` follows on its route, of which `toGo` moves are left. -/
structure Robot where (lane : Int) (place : Place) (next : Int) (toGo : Nat)

/-- `slots` gives each ring's size. -/
structure Traffic where (roads : Roads) (slots : Nat → Nat) (robots : List Robot)

def Traffic.OnCell (t : Traffic) (l : Int) (i : Nat) : Prop := ∃ r ∈ t.robots, r.lane = l ∧ r.place = .cell i
def Traffic.OnSlot (t : Traffic) (ring i : Nat) : Prop := ∃ r ∈ t.robots, ∃ leaves, r.place = .slot ring i leaves

/-- The counts are those of the robots, which may otherwise stand anywhere. -/
structure Traffic.Counted (t : Traffic) : Prop where
  within : ∀ r ∈ t.robots, t.roads.Has r.lane ∧ match r.place with
    | .cell i => i < (t.roads.lane r.lane).size
    | .slot ring i _ => i < t.slots ring
  onLane : ∀ l, t.roads.Has l → (t.roads.lane l).onLane = t.robots.countP fun r => r.lane == l && !r.place.inRing
  inRing : ∀ l, t.roads.Has l → (t.roads.lane l).inRing = t.robots.countP fun r => r.lane == l && r.place.inRing
  head : ∀ r ∈ t.robots, r.place = .cell ((t.roads.lane r.lane).size - 1) → (t.roads.lane r.lane).next = r.next

/-- The first half of `deadlock-free` (A3). -/
def Traffic.KeepsSlotsFree (t : Traffic) : Prop := ∀ ring, ∃ i < t.slots ring, ¬t.OnSlot ring i

/-- A robot needs no auction: the cell ahead is empty (M1), or its route ends at the end of its lane (M4). -/
def Traffic.Drives (t : Traffic) (r : Robot) : Prop := ∃ i, r.place = .cell i ∧
  if i + 1 < (t.roads.lane r.lane).size then mayDriveOn False (t.OnCell r.lane (i + 1)) else r.next = NO_LANE

/-- A bidder's move is feasible on its own: it leaves (M2), circles onto an empty slot, or enters an empty ring. -/
def Traffic.IsFeasible (t : Traffic) (r : Robot) : Prop := match r.place with
  | .slot _ _ true => mayDriveOn False (t.OnCell r.lane 0)
  | .slot ring i false => ¬t.OnSlot ring ((i + 1) % t.slots ring)
  | .cell i => i + 1 = (t.roads.lane r.lane).size ∧ MayEnter schedule t.roads r.lane ∧
      (t.roads.lane r.next).room ≥ 1 ∧ ∀ other ∈ t.robots, other.place.inRing = false

/-- Traffic from any reachable state on, once breakdowns have ended. -/
structure Run where
  traffic : Nat → Traffic
  /-- What a step makes of a robot: `none` if it docks or is lifted off, and the same robot if it stands. -/
  after : Nat → Robot → Option Robot
  joining : Nat → List Robot
  start : Reachable schedule (traffic 0).roads
  step : ∀ t, Step schedule (traffic t).roads (traffic (t + 1)).roads
  counted : ∀ t, (traffic t).Counted
  robots : ∀ t, (traffic (t + 1)).robots = (traffic t).robots.filterMap (after t) ++ joining t
  followsRoute : ∀ t, ∀ r ∈ (traffic t).robots, ∀ moved, after t r = some moved → moved = r ∨ moved.toGo < r.toGo
  drives : ∀ t, ∀ r ∈ (traffic t).robots, (traffic t).Drives r → after t r ≠ some r

variable {schedule}

def Run.SomeRobotMoves (run : Run schedule) (t : Nat) : Prop := ∃ r ∈ (run.traffic t).robots, run.after t r ≠ some r

/-- The claim `deadlock-free` about each ring's auction. Z3 proves it for each ring size; here it is a hypothesis. -/
def Run.DeadlockFree (run : Run schedule) : Prop := ∀ t, (run.traffic t).KeepsSlotsFree ∧
  ((∃ r ∈ (run.traffic t).robots, (run.traffic t).IsFeasible schedule r) → run.SomeRobotMoves t)

end Guard
