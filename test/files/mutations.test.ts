import { testMutations } from './mutations.js';

testMutations(15, 1);
