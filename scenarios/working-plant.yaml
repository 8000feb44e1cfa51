# The five piles, reel by reel, in a plant with working hours, failures, setups and weld repairs.
#
# "paper" marks figures from Wang et al., J. Mar. Sci. Eng. 2023, 11, 1505, Tables 1 to 5.
# "assumed" marks ours, which are plausible but were measured in no plant.
version: 1
name: Working plant
start: 2027-03-01T06:00 # assumed, as is the time zone
timeZone: Asia/Shanghai
machines: [m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11, m12] # paper, as are the groups
groups:
  welders: [m1, m2, m3, m4, m5, m10, m11, m12]
  cutters: [m6, m7]
  rollers: [m8, m9]

# paper: 20 working hours a day, and 22 for cutting. assumed: the clock times, and work on all seven days.
shifts:
  - { machines: [welders, rollers], from: "06:00", to: "02:00" }
  - { machines: cutters, from: "06:00", to: "04:00" }

# assumed: `between` counts working hours, and `repair` hours on the clock.
failures:
  - { machines: welders, between: { exponential: 200 }, repair: { lognormal: { mean: 3, sd: 2 } } }
  - { machines: cutters, between: { exponential: 250 }, repair: { lognormal: { mean: 2, sd: 1 } } }
  - { machines: rollers, between: { exponential: 150 }, repair: { lognormal: { mean: 6, sd: 4 } } }

# assumed: a roller is set up anew for another pile's diameter.
setups:
  - { machines: rollers, when: product, time: 30 min }

# paper: each `time` but the circumferential welds of types 2 to 5; the slack ranges; and, for type 1,
#        the `runs` and 7.5 kg of wire a welding hour.
# assumed: the same runs and wire for the other types; that their circumferential weld takes half of Table 2's
#        time, as type 1's does; the slack multipliers for one run; and the weld repairs (`rework`).
products:
  OWTSPP-1:
    - step: splice
      runs: 34
      time: { welders: 5.4 }
      slack: { uniform: [0.2, 0.4], times: 2 }
      consumables: { wire: 7.5 }
    - { step: cut, runs: 34, time: { cutters: 2.7 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2, m9: 3 }, slack: { uniform: [0.4, 0.6] } }
    - step: long-weld
      runs: 34
      time: { welders: 5.4 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.03, time: { triangular: [1, 2, 4] } }
      consumables: { wire: 7.5 }
      gives: { reels: 1 }
    - step: circ-weld
      runs: 17
      time: { welders: 8.4 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.05, time: { triangular: [1, 3, 6] } }
      consumables: { wire: 7.5 }
      takes: { reels: 2 }
  OWTSPP-2:
    - step: splice
      runs: 34
      time: { welders: 4.3 }
      slack: { uniform: [0.2, 0.4], times: 2 }
      consumables: { wire: 7.5 }
    - { step: cut, runs: 34, time: { cutters: 2.2 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 1.8, m9: 2.7 }, slack: { uniform: [0.4, 0.6] } }
    - step: long-weld
      runs: 34
      time: { welders: 4.3 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.03, time: { triangular: [1, 2, 4] } }
      consumables: { wire: 7.5 }
      gives: { reels: 1 }
    - step: circ-weld
      runs: 17
      time: { welders: 6.2 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.05, time: { triangular: [1, 3, 6] } }
      consumables: { wire: 7.5 }
      takes: { reels: 2 }
  OWTSPP-3:
    - step: splice
      runs: 34
      time: { welders: 8.1 }
      slack: { uniform: [0.2, 0.4], times: 2 }
      consumables: { wire: 7.5 }
    - { step: cut, runs: 34, time: { cutters: 4.2 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2.5, m9: 3.8 }, slack: { uniform: [0.4, 0.6] } }
    - step: long-weld
      runs: 34
      time: { welders: 8.1 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.03, time: { triangular: [1, 2, 4] } }
      consumables: { wire: 7.5 }
      gives: { reels: 1 }
    - step: circ-weld
      runs: 17
      time: { welders: 8.8 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.05, time: { triangular: [1, 3, 6] } }
      consumables: { wire: 7.5 }
      takes: { reels: 2 }
  OWTSPP-4:
    - step: splice
      runs: 34
      time: { welders: 9 }
      slack: { uniform: [0.2, 0.4], times: 2 }
      consumables: { wire: 7.5 }
    - { step: cut, runs: 34, time: { cutters: 4.7 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2.4, m9: 3.6 }, slack: { uniform: [0.4, 0.6] } }
    - step: long-weld
      runs: 34
      time: { welders: 9 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.03, time: { triangular: [1, 2, 4] } }
      consumables: { wire: 7.5 }
      gives: { reels: 1 }
    - step: circ-weld
      runs: 17
      time: { welders: 11.2 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.05, time: { triangular: [1, 3, 6] } }
      consumables: { wire: 7.5 }
      takes: { reels: 2 }
  OWTSPP-5:
    - step: splice
      runs: 34
      time: { welders: 6.2 }
      slack: { uniform: [0.2, 0.4], times: 2 }
      consumables: { wire: 7.5 }
    - { step: cut, runs: 34, time: { cutters: 2.9 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2.2, m9: 3.3 }, slack: { uniform: [0.4, 0.6] } }
    - step: long-weld
      runs: 34
      time: { welders: 6.2 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.03, time: { triangular: [1, 2, 4] } }
      consumables: { wire: 7.5 }
      gives: { reels: 1 }
    - step: circ-weld
      runs: 17
      time: { welders: 9.3 }
      slack: { uniform: [0.4, 0.8] }
      rework: { chance: 0.05, time: { triangular: [1, 3, 6] } }
      consumables: { wire: 7.5 }
      takes: { reels: 2 }

# assumed: the due dates.
orders:
  - { id: j1, product: OWTSPP-1, due: 2027-03-15T06:00 }
  - { id: j2, product: OWTSPP-2, due: 2027-03-17T06:00 }
  - { id: j3, product: OWTSPP-3, due: 2027-03-21T06:00 }
  - { id: j4, product: OWTSPP-4, due: 2027-03-24T06:00 }
  - { id: j5, product: OWTSPP-5, due: 2027-03-24T06:00 }
