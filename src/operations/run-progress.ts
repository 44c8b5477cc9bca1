// What a run shows of its progress, from each round's outcomes and orders.
import { Countdown } from '../executor/countdown.js';
import { Progress, type ProgressReport } from '../executor/progress.js';
import { type Forecast, forecastOf, isOpenEnded } from '../study/forecast.js';
import { readJobState } from '../study/job-state.js';
import type { Outcome } from '../study/measurements.js';
import type { Simulation, Study } from '../study/types.js';
import type { Order } from '../study/work.js';

export class RunProgress {
  readonly jobs: Progress;
  private readonly latest = new Map<Simulation, Outcome>();
  private readonly forecasts = new Map<Simulation, Forecast>();
  private readonly openEnded = new Set<Simulation>();
  private readonly countdown = new Countdown();

  constructor(
    private readonly study: Study,
    slots?: number,
  ) {
    const { forecasts, openEnded } = this;
    this.jobs = new Progress(slots, {
      forecasts,
      budgetCpuSeconds: study.budgetCpuSeconds,
      get isOpenEnded(): boolean {
        return openEnded.size > 0;
      },
    });
  }

  beginRound(outcomes: readonly Outcome[], orders: readonly Order[]): void {
    const ordered = new Set(orders.map(({ job }) => job.simulation));
    for (const outcome of outcomes) {
      const { simulation, replicas } = outcome;
      const goesOn = ordered.has(simulation);
      this.latest.set(simulation, outcome);
      this.forecasts.set(simulation, goesOn ? forecastOf(this.study, outcome) : {});
      this.openEnded[goesOn && isOpenEnded(this.study, outcome) ? 'add' : 'delete'](simulation);
      for (const { job, state } of replicas) this.jobs.observe({ job }, state, false);
    }
    for (const order of orders)
      this.jobs.observe(order, { ...readJobState(order.job), failure: undefined }, false);
  }

  next(): ProgressReport {
    return this.countdown.next(this.jobs.report());
  }

  final(): ProgressReport {
    const progress = new Progress();
    for (const { replicas } of this.latest.values())
      for (const { job, state } of replicas) progress.observe({ job }, state, false);
    return progress.report();
  }
}
