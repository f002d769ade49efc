// Every kind of job, one a line. Workers and Slurm tasks find a kind here by its name.

export { BANK_SIMULATION } from './bank-simulation'
export { EXPERIMENT } from './experiment'
export { HARDWARE_SEARCH } from './hardware-search'
export { MAPPING_SEARCH } from './mapping-search'
export { RANK_COUNT } from './rank-count'
export { RUN } from './run'
export { STUDY } from './study'
export { STUDY_REPORT } from './study-report'
export { SUBMITTED_COMPARISON } from './submitted-comparison'
export { TIMELINE } from './timeline'
export { WATERFALL } from './waterfall'
