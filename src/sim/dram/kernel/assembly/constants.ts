// The numbers that the kernel shares with its host: commands, policy codes, and offsets in bytes.
// The build generates them from ../layout.ts, which describes them, and standards/commands.ts.
export * from '../../../../../generated/kernel-constants'
