import Guard.Progress
import Guard.Refinement
import Guard.Examples
namespace Guard

variable {schedule : Schedule} {roads : Roads}

/-- The probe ends. It names the lane that closes a cycle of nearly full lanes, or none if there is no such cycle. -/
theorem probe_finds_closer {asked : Int} (brent : schedule.IsBrents) (formed : roads.WellFormed)
    (has : roads.Has asked) : ∃ closer, Finds schedule roads asked closer ∧
      (roads.Closes asked closer ∨ closer = NO_LANE ∧ ∀ other, ¬roads.Closes asked other) :=
  probe_answers brent formed has

/-- The invariant: no lane has fewer than 0 free places, every full lane has a head, and following heads never goes
round a cycle of full lanes. -/
theorem no_full_cycle {l : Int} (reachable : Reachable schedule roads) (has : roads.Has l) :
    (roads.lane l).state.free ≥ 0 ∧ ((roads.lane l).state.free = 0 → (roads.lane l).state.hasHead) ∧
    ¬((∃ p, roads.walk l (p + 1) = l) ∧
      ∀ k, roads.Has (roads.walk l k) ∧ (roads.lane (roads.walk l k)).state.free ≤ 0) :=
  ⟨(reachable.invariant.sound l has).1, (reachable.invariant.sound l has).2, reachable.invariant.noFullCycle l⟩

/-- No reachable state is a gridlock: wherever its robots stand, one drives on or has a feasible move. -/
theorem no_gridlock {t : Traffic} (brent : schedule.IsBrents) (reachable : Reachable schedule t.roads)
    (counted : t.Counted) (slotsFree : t.KeepsSlotsFree) (some : t.robots ≠ []) :
    ∃ r ∈ t.robots, t.Drives r ∨ t.IsFeasible schedule r :=
  can_move brent reachable counted slotsFree some

/-- While robots are on the road some robot moves, so every robot gets home, whatever the bids. -/
theorem gridlock_free (run : Run schedule) (brent : schedule.IsBrents) (deadlockFree : run.DeadlockFree) :
    (∀ t, (run.traffic t).robots ≠ [] → run.SomeRobotMoves t) ∧
    ((∀ t, run.joining t = []) → ∃ t, (run.traffic t).robots = []) :=
  ⟨fun _ => run.moves brent deadlockFree, run.empties_from_start brent deadlockFree⟩

/-- Robots may join at a dock or be lifted off at any step: none collide, and the others get home.

This is the second half, for a run with a `last` step at which robots join. Z3 proves that none collide. -/
theorem entry_exit_robust (run : Run schedule) (brent : schedule.IsBrents) (deadlockFree : run.DeadlockFree)
    (last : Nat) (closed : ∀ t > last, run.joining t = []) : ∃ t > last, (run.traffic t).robots = [] :=
  run.empties brent deadlockFree closed

/-! ## The model's step is the one that the verifier holds the simulator to -/

/-- `Verifier` is generated from properties/network/lane.ts. `counts` only turns naturals into integers. -/
theorem same_lanes : (∀ lane : Lane, lane.state = Verifier.stateOf lane.counts) ∧ (roads.WellFormed ↔
    ∀ l, roads.Has l → Verifier.isWellFormed (roads.lane l).counts ∧ (roads.lane l).next < roads.count) :=
  ⟨state_eq, wellFormed_iff⟩

/-- The model allows exactly those steps of a lane that the verifier allows. -/
theorem same_lane_step {lane after : Lane} {e : Events} {admitted : Nat} :
    LaneStep lane e admitted after ↔ Verifier.isLaneStep lane.counts e.counts admitted after.counts :=
  laneStep_iff

/-- The verifier stops each probe after one hop for each lane, which gives the same closer. -/
theorem same_closer {asked closer : Int} (formed : roads.WellFormed) (has : roads.Has asked)
    (finds : Finds schedule roads asked closer) : (probeAfter schedule roads asked roads.count).closer = closer :=
  closer_after_count formed has finds

/-- The kernel's `guardEntry` sends a probe only for a lane's last place, which gives the same answer. -/
theorem same_entry (origin closer : Int) (lane : Lane) : (admit origin lane.state closer).room = lane.room ∧
    (lane.state.free ≠ 1 → ((admit origin lane.state closer).barred ↔ (admit origin lane.state NO_LANE).barred)) :=
  admit_without_probe origin closer lane

/-! ## The hypotheses can be met -/

/-- The heads of lanes 1 and 2 want the last place of lane 0 in a reachable state, and the guard bars only one. -/
theorem guard_decides : ∃ roads, Reachable schedule roads ∧ (roads.lane 1).next = 0 ∧ (roads.lane 2).next = 0 ∧
    MayEnter schedule roads 1 ∧ ¬MayEnter schedule roads 2 :=
  ⟨contested, contested_reachable, rfl, rfl, contested_guard⟩

/-- In some run that meets every hypothesis, a robot joins an empty network and crosses a ring. -/
theorem some_run : ∃ (schedule : Schedule) (run : Run schedule), schedule.IsBrents ∧ run.DeadlockFree ∧
    (run.traffic 0).robots = [] ∧ (run.traffic 3).OnSlot 0 0 ∧ ∀ t > 0, run.joining t = [] :=
  run_exists

end Guard
