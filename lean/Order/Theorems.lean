import Order.Example
namespace Order

/-- Robots keep to the edges released to them, and no two ever hold places or edges in conflict. -/
theorem as_built_collision_free (floor : Floor) (state : State) (h : Reachable floor state) :
    KeepsReleased floor state ∧ (∀ robot ∈ state.robots, (state.routeOf robot).IsOnTrack floor) ∧
      ¬Collision floor state :=
  ⟨keeps_released, h.valid.on_track, h.valid.no_collision⟩

/-- While a route is unfinished some robot is driving or may drive, so every accepted route ends. -/
theorem as_built_deadlock_free (floor : Floor) (state : State) (h : Reachable floor state) :
    (Unfinished state → ∃ robot ∈ state.robots,
      (state.routeOf robot).IsDriving ∨ ((after floor state (.request robot)).routeOf robot).IsDriving) ∧
    ∀ events, IsFair state.robots events → ∃ n, ∀ m ≥ n, ¬Unfinished (run floor state events m) :=
  ⟨h.valid.progress, fun _ => h.valid.routes_end⟩

/-- The hypotheses can be met, by a state in which a robot has a leg left and must wait for it. -/
theorem a_robot_can_wait : ∃ floor state events, Reachable floor state ∧ IsFair state.robots events ∧
    ∃ robot ∈ state.robots, (state.routeOf robot).released < (state.routeOf robot).last ∧
      after floor state (.request robot) = state :=
  queue_example
