// The names under which the search panel and the export command import these.
export {
  finalistRows,
  RUN_FILE_FORMATS as TAKE_AWAYS,
  type RunFileFormat as TakeAway,
} from './search-results'
