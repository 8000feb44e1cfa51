# A whole plant: twenty monopiles, reel by reel, for five vessels.
#
# Twelve reels are joined in pairs, the pairs into three sections, and the sections into one pile, which gets a
# flange, cools for its inspection and is coated. Reels lie on the reel floor until their pile moves into a bay,
# where it stays until its coat has cured.
#
# "paper" marks figures from Wang et al., J. Mar. Sci. Eng. 2023, 11, 1505, Tables 1 to 5.
# "assumed" marks ours, which are plausible but were measured in no plant.
version: 1
name: Monopile yard
start: 2027-03-01T06:00 # assumed, as is the time zone
timeZone: Asia/Shanghai

# paper: m1 to m12 and their groups. assumed: the other four machines.
machines: [m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11, m12, crane, lathe, scanner, booth]
groups:
  welders: [m1, m2, m3, m4, m5, m10, m11, m12]
  cutters: [m6, m7]
  rollers: [m8, m9]

# assumed: the places, the crews and their shifts. Sunday is off, but for overtime before the second vessel.
spaces: { reel-floor: 20, bays: 2 }
crews: { operators: 8, inspectors: 1, fitters: 1 }
shifts:
  - crews: { operators: 8, inspectors: 1 }
    from: "06:00"
    to: "18:00"
    days: [mon, tue, wed, thu, fri, sat]
  - { crews: { operators: 5 }, from: "18:00", to: "06:00", days: [mon, tue, wed, thu, fri, sat] }
  - { crews: { operators: 4, inspectors: 1 }, from: "06:00", to: "18:00", dates: [2027-03-21] }

# assumed: `between` counts working hours. One fitter repairs every machine.
failures:
  - machines: welders
    between: { exponential: 200 }
    repair: { lognormal: { mean: 3, sd: 2 } }
    needs: { fitters: 1 }
  - machines: rollers
    between: { exponential: 150 }
    repair: { lognormal: { mean: 6, sd: 4 } }
    needs: { fitters: 1 }

# assumed: a roller is set up anew for another pile's diameter.
setups:
  - { machines: rollers, when: product, time: 30 min }

# paper: the times and slack ranges of splice, cut, roll and long-weld, for its types 1 and 3, and 8.4 h for a
#        circumferential weld of type 1.
# assumed: the numbers of runs, every other time and slack, the weld repairs, 16 h of cooling before inspection
#        and 24 h of curing.
products:
  light-pile:
    - step: splice
      runs: 12
      time: { welders: 5.4 }
      slack: &splice { uniform: [0.2, 0.4], times: 2 }
      needs: &one { operators: 1 }
    - { step: cut, runs: 12, time: { cutters: 2.7 }, slack: &cut { uniform: [0.4, 0.8], times: 2 } }
    - step: roll
      runs: 12
      time: { m8: 2, m9: 3 }
      slack: &roll { uniform: [0.4, 0.6] }
      occupies: { reel-floor: 1 }
    - step: long-weld
      runs: 12
      time: { welders: 5.4 }
      slack: &weld { uniform: [0.4, 0.8] }
      needs: *one
      gives: { reels: 1 }
    - step: circ-weld
      runs: 6
      time: { welders: 8.4 }
      slack: *weld
      needs: *one
      takes: { reels: 2 }
      gives: { pairs: 1 }
    - step: section-weld
      runs: 3
      time: { welders: 8.4 }
      slack: *weld
      needs: *one
      takes: { pairs: 2 }
      gives: { sections: 1 }
    - step: fit-up
      time: { crane: 4 }
      needs: *one
      takes: { sections: 3 }
      vacates: { reel-floor: 12 }
      occupies: { bays: 1 }
    - step: pile-weld
      runs: 2
      time: { welders: 8.4 }
      slack: *weld
      needs: *one
      rework: &repair { chance: 0.1, time: { triangular: [2, 4, 10] } }
    - { step: flange-cut, after: [], time: { cutters: 3 } }
    - { step: flange-turn, time: { lathe: 14 }, setup: 2, slack: &turn { triangular: [0, 1, 4] } }
    - step: flange-weld
      after: [pile-weld, flange-turn]
      time: { welders: 8.4 }
      slack: *weld
      needs: *one
      rework: *repair
      transfer: 16
    - { step: inspect, time: { scanner: 4 }, needs: { inspectors: 1 } }
    - { step: coat, time: { booth: 18 }, setup: 2, slack: &coat { triangular: [0, 1, 5] }, transfer: 24 }
    - { step: load-out, time: { crane: 3 }, needs: *one, vacates: { bays: 1 } }
  heavy-pile:
    - { step: splice, runs: 12, time: { welders: 8.1 }, slack: *splice, needs: *one }
    - { step: cut, runs: 12, time: { cutters: 4.2 }, slack: *cut }
    - { step: roll, runs: 12, time: { m8: 2.5, m9: 3.8 }, slack: *roll, occupies: { reel-floor: 1 } }
    - { step: long-weld, runs: 12, time: { welders: 8.1 }, slack: *weld, needs: *one, gives: { reels: 1 } }
    - step: circ-weld
      runs: 6
      time: { welders: 8.8 }
      slack: *weld
      needs: *one
      takes: { reels: 2 }
      gives: { pairs: 1 }
    - step: section-weld
      runs: 3
      time: { welders: 8.8 }
      slack: *weld
      needs: *one
      takes: { pairs: 2 }
      gives: { sections: 1 }
    - step: fit-up
      time: { crane: 5 }
      needs: *one
      takes: { sections: 3 }
      vacates: { reel-floor: 12 }
      occupies: { bays: 1 }
    - { step: pile-weld, runs: 2, time: { welders: 8.8 }, slack: *weld, needs: *one, rework: *repair }
    - { step: flange-cut, after: [], time: { cutters: 4 } }
    - { step: flange-turn, time: { lathe: 18 }, setup: 2, slack: *turn }
    - step: flange-weld
      after: [pile-weld, flange-turn]
      time: { welders: 8.8 }
      slack: *weld
      needs: *one
      rework: *repair
      transfer: 16
    - { step: inspect, time: { scanner: 5 }, needs: { inspectors: 1 } }
    - { step: coat, time: { booth: 22 }, setup: 2, slack: *coat, transfer: 24 }
    - { step: load-out, time: { crane: 3 }, needs: *one, vacates: { bays: 1 } }
  # The heavy plate's weld procedure is proved on a lot of test pieces first.
  test-piece:
    - { step: cut, time: { cutters: 20 min }, setup: 1 }
    - { step: weld, time: { welders: 1.5 }, setup: 1, needs: *one, transfer: 16 }
    - { step: inspect, time: { scanner: 30 min }, needs: { inspectors: 1 } }

# assumed: all of it. A vessel that waits costs by its priority.
orders:
  - { id: procedure, product: test-piece, lotSize: 6, due: 2027-03-05T18:00 }
  - { id: vessel-1, product: light-pile, quantity: 4, due: 2027-03-13T18:00 }
  - { id: vessel-2, product: heavy-pile, quantity: 4, due: 2027-03-24T18:00, priority: 3, after: [procedure] }
  - { id: vessel-3, product: light-pile, quantity: 4, due: 2027-04-01T18:00 }
  - { id: vessel-4, product: heavy-pile, quantity: 4, due: 2027-04-12T18:00, priority: 2, after: [procedure] }
  - { id: vessel-5, product: light-pile, quantity: 4, due: 2027-04-20T18:00 }
