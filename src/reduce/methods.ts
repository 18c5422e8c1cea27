export type ReductionName = string;
