import { testMutations } from './mutations.js';

testMutations(40, 1);
