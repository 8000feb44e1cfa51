# A reconstruction: the paper draws its hand-made plan but does not list it. Run under fifo, with m1 to m5
# only splicing and m10 to m12 only welding seams, this shop comes close to it.
# Times and slack ranges: Wang et al., J. Mar. Sci. Eng. 2023, 11, 1505, Tables 2 to 5.
version: 1
name: 25 piles, empirical reconstruction
machines: [m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11, m12]
groups:
  splicers: [m1, m2, m3, m4, m5]
  seam-welders: [m10, m11, m12]
  cutters: [m6, m7]
  rollers: [m8, m9]
products:
  OWTSPP-1:
    - { step: splice, time: { splicers: 5.4 }, slack: { uniform: [0.2, 0.4], times: 4 } }
    - { step: cut, time: { cutters: 2.7 }, slack: { uniform: [0.4, 0.8], times: 4 } }
    - { step: roll, time: { m8: 2, m9: 3 }, slack: { uniform: [0.4, 0.6], times: 2 } }
    - {
        step: long-weld,
        time: { seam-welders: 5.4 },
        slack: { uniform: [0.4, 0.8], times: 2 },
        gives: { reels: 2 },
      }
    - { step: circ-weld, time: { seam-welders: 16.8 }, slack: { uniform: [0.4, 0.8] }, takes: { reels: 2 } }
  OWTSPP-2:
    - { step: splice, time: { splicers: 4.3 }, slack: { uniform: [0.2, 0.4], times: 4 } }
    - { step: cut, time: { cutters: 2.2 }, slack: { uniform: [0.4, 0.8], times: 4 } }
    - { step: roll, time: { m8: 1.8, m9: 2.7 }, slack: { uniform: [0.4, 0.6], times: 2 } }
    - {
        step: long-weld,
        time: { seam-welders: 4.3 },
        slack: { uniform: [0.4, 0.8], times: 2 },
        gives: { reels: 2 },
      }
    - { step: circ-weld, time: { seam-welders: 12.4 }, slack: { uniform: [0.4, 0.8] }, takes: { reels: 2 } }
  OWTSPP-3:
    - { step: splice, time: { splicers: 8.1 }, slack: { uniform: [0.2, 0.4], times: 4 } }
    - { step: cut, time: { cutters: 4.2 }, slack: { uniform: [0.4, 0.8], times: 4 } }
    - { step: roll, time: { m8: 2.5, m9: 3.8 }, slack: { uniform: [0.4, 0.6], times: 2 } }
    - {
        step: long-weld,
        time: { seam-welders: 8.1 },
        slack: { uniform: [0.4, 0.8], times: 2 },
        gives: { reels: 2 },
      }
    - { step: circ-weld, time: { seam-welders: 17.6 }, slack: { uniform: [0.4, 0.8] }, takes: { reels: 2 } }
  OWTSPP-4:
    - { step: splice, time: { splicers: 9 }, slack: { uniform: [0.2, 0.4], times: 4 } }
    - { step: cut, time: { cutters: 4.7 }, slack: { uniform: [0.4, 0.8], times: 4 } }
    - { step: roll, time: { m8: 2.4, m9: 3.6 }, slack: { uniform: [0.4, 0.6], times: 2 } }
    - {
        step: long-weld,
        time: { seam-welders: 9 },
        slack: { uniform: [0.4, 0.8], times: 2 },
        gives: { reels: 2 },
      }
    - { step: circ-weld, time: { seam-welders: 22.4 }, slack: { uniform: [0.4, 0.8] }, takes: { reels: 2 } }
  OWTSPP-5:
    - { step: splice, time: { splicers: 6.2 }, slack: { uniform: [0.2, 0.4], times: 4 } }
    - { step: cut, time: { cutters: 2.9 }, slack: { uniform: [0.4, 0.8], times: 4 } }
    - { step: roll, time: { m8: 2.2, m9: 3.3 }, slack: { uniform: [0.4, 0.6], times: 2 } }
    - {
        step: long-weld,
        time: { seam-welders: 6.2 },
        slack: { uniform: [0.4, 0.8], times: 2 },
        gives: { reels: 2 },
      }
    - { step: circ-weld, time: { seam-welders: 18.6 }, slack: { uniform: [0.4, 0.8] }, takes: { reels: 2 } }
orders:
  - { id: j1, product: OWTSPP-1, quantity: 5 }
  - { id: j2, product: OWTSPP-2, quantity: 5 }
  - { id: j3, product: OWTSPP-3, quantity: 5 }
  - { id: j4, product: OWTSPP-4, quantity: 5 }
  - { id: j5, product: OWTSPP-5, quantity: 5 }
