/-! What the generated rules read. Robots, turns, places and edges are whole numbers. -/
namespace Order

/-- Any graph with any conflicts. The order table refuses a conflict that is listed from one side only. -/
structure Floor where
  Joins : (edge source target : Int) → Prop
  Lists : Int → Int → Prop
  symmetric : ∀ a b, Lists a b → Lists b a

structure Leg where
  (edge place turn : Int)

/-- Legs 0 to `last`. The robot has reported the place of leg `reached`, and may drive on to that of `released`. -/
structure Route where
  legAt : Int → Leg
  (last reached released : Int)

/-- The robots on the floor, and their routes. -/
structure State where
  robots : List Int
  routeOf : Int → Route

/-- The stays that the order table lists on a resource: each robot's, for the edge and the place of each leg. -/
def State.HasStay (state : State) (robot index : Int) (onEdge : Bool) (resource : Int) : Prop :=
  robot ∈ state.robots ∧ 0 ≤ index ∧ index ≤ (state.routeOf robot).last ∧
    resource = if onEdge then ((state.routeOf robot).legAt index).edge else ((state.routeOf robot).legAt index).place
