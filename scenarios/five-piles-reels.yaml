# Each pile is 34 reels and 17 circumferential welds (Table 1), so its counter A_j really moves.
# Table 1 gives one such weld of type 1 half of Table 2's time; we assume the same of the other types.
# Times and slack ranges: Wang et al., J. Mar. Sci. Eng. 2023, 11, 1505, Tables 2 to 5.
version: 1
name: Five piles, reel by reel
machines: [m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11, m12]
groups:
  welders: [m1, m2, m3, m4, m5, m10, m11, m12]
  cutters: [m6, m7]
  rollers: [m8, m9]
products:
  OWTSPP-1:
    - { step: splice, runs: 34, time: { welders: 5.4 }, slack: { uniform: [0.2, 0.4], times: 2 } }
    - { step: cut, runs: 34, time: { cutters: 2.7 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2, m9: 3 }, slack: { uniform: [0.4, 0.6] } }
    - {
        step: long-weld,
        runs: 34,
        time: { welders: 5.4 },
        slack: { uniform: [0.4, 0.8] },
        gives: { reels: 1 },
      }
    - {
        step: circ-weld,
        runs: 17,
        time: { welders: 8.4 },
        slack: { uniform: [0.4, 0.8] },
        takes: { reels: 2 },
      }
  OWTSPP-2:
    - { step: splice, runs: 34, time: { welders: 4.3 }, slack: { uniform: [0.2, 0.4], times: 2 } }
    - { step: cut, runs: 34, time: { cutters: 2.2 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 1.8, m9: 2.7 }, slack: { uniform: [0.4, 0.6] } }
    - {
        step: long-weld,
        runs: 34,
        time: { welders: 4.3 },
        slack: { uniform: [0.4, 0.8] },
        gives: { reels: 1 },
      }
    - {
        step: circ-weld,
        runs: 17,
        time: { welders: 6.2 },
        slack: { uniform: [0.4, 0.8] },
        takes: { reels: 2 },
      }
  OWTSPP-3:
    - { step: splice, runs: 34, time: { welders: 8.1 }, slack: { uniform: [0.2, 0.4], times: 2 } }
    - { step: cut, runs: 34, time: { cutters: 4.2 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2.5, m9: 3.8 }, slack: { uniform: [0.4, 0.6] } }
    - {
        step: long-weld,
        runs: 34,
        time: { welders: 8.1 },
        slack: { uniform: [0.4, 0.8] },
        gives: { reels: 1 },
      }
    - {
        step: circ-weld,
        runs: 17,
        time: { welders: 8.8 },
        slack: { uniform: [0.4, 0.8] },
        takes: { reels: 2 },
      }
  OWTSPP-4:
    - { step: splice, runs: 34, time: { welders: 9 }, slack: { uniform: [0.2, 0.4], times: 2 } }
    - { step: cut, runs: 34, time: { cutters: 4.7 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2.4, m9: 3.6 }, slack: { uniform: [0.4, 0.6] } }
    - { step: long-weld, runs: 34, time: { welders: 9 }, slack: { uniform: [0.4, 0.8] }, gives: { reels: 1 } }
    - {
        step: circ-weld,
        runs: 17,
        time: { welders: 11.2 },
        slack: { uniform: [0.4, 0.8] },
        takes: { reels: 2 },
      }
  OWTSPP-5:
    - { step: splice, runs: 34, time: { welders: 6.2 }, slack: { uniform: [0.2, 0.4], times: 2 } }
    - { step: cut, runs: 34, time: { cutters: 2.9 }, slack: { uniform: [0.4, 0.8], times: 2 } }
    - { step: roll, runs: 34, time: { m8: 2.2, m9: 3.3 }, slack: { uniform: [0.4, 0.6] } }
    - {
        step: long-weld,
        runs: 34,
        time: { welders: 6.2 },
        slack: { uniform: [0.4, 0.8] },
        gives: { reels: 1 },
      }
    - {
        step: circ-weld,
        runs: 17,
        time: { welders: 9.3 },
        slack: { uniform: [0.4, 0.8] },
        takes: { reels: 2 },
      }
orders:
  - { id: j1, product: OWTSPP-1 }
  - { id: j2, product: OWTSPP-2 }
  - { id: j3, product: OWTSPP-3 }
  - { id: j4, product: OWTSPP-4 }
  - { id: j5, product: OWTSPP-5 }
