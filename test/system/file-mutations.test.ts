import { testMutations } from '../files/mutations.js';

testMutations(500, 2);
