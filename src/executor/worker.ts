import { join } from 'node:path';
import { InputError, RunError } from '../base/errors.js';
import { readJobState, writeJobState } from '../study/job-state.js';
import { parseStudy } from '../study/load.js';
import { planStudy } from '../study/plan.js';
import { readStored } from '../study/stored.js';
import { advanceJob } from './job.js';
import { requeueSelf } from './slurm-client.js';
import { submissionSchema } from './slurm-records.js';
import type { RunContext } from './types.js';

/** Runs one task of a Slurm array. When `timeIsUp` fires, it stops and puts itself back in the queue. */
export async function runTask(
  recordFile: string,
  index: number,
  context: RunContext,
  timeIsUp: AbortSignal,
): Promise<void> {
  const submission = readStored(recordFile, submissionSchema);
  if (typeof submission !== 'object')
    throw new InputError(`${recordFile} is ${submission}. Run the study again.`);
  const wanted = submission.orders[index];
  const file = join(submission.studyFolder, submission.studyFile);
  const study = parseStudy(submission.studyText, file, {
    withReferences: false,
    edition: submission.edition ?? 1,
  });
  const properties = study.properties.filter((name) => submission.properties?.includes(name) ?? true);
  const job = planStudy({ ...study, properties }).jobs.find(({ id }) => id === wanted?.id);
  if (!job) throw new InputError('a file that the study names has changed since this job was submitted.');

  const segmentsBefore = readJobState(job).segments.length;
  try {
    const signal = AbortSignal.any([context.signal, timeIsUp]);
    await advanceJob({ ...wanted, job }, { ...context, signal });
  } catch (error) {
    if (!timeIsUp.aborted || context.signal.aborted) throw error;
    const state = readJobState(job);
    if (state.segments.length > segmentsBefore || !process.env['SLURM_RESTART_COUNT']) {
      context.note('The time limit is near: going back into the queue.');
      return requeueSelf();
    }
    const message =
      'No segment ended within the time limit. Raise --time, or lower checkpointPs in the protocol.';
    writeJobState(job.folder, { ...state, failure: { cause: 'time limit', message, during: 'Slurm' } });
  }
  const { failure } = readJobState(job);
  if (failure) throw new RunError(`${failure.cause}: ${failure.message}`);
}
