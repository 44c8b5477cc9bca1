/** A change of forecast is spread over this time, or over this part of the time left if that is shorter. */
const EASING = { longestS: 120, share: 0.25 };

/** Turns forecasts of the time remaining, which jump as segments end and runs are extended, into a countdown. */
export class Countdown {
  private last?: { seconds: number; ms: number };

  next(forecastSeconds: number | undefined, nowMs: number = Date.now()): number | undefined {
    if (forecastSeconds === undefined) return undefined;
    const elapsedS = this.last ? (nowMs - this.last.ms) / 1000 : 0;
    const expected = this.last ? Math.max(0, this.last.seconds - elapsedS) : forecastSeconds;
    const easingS = Math.min(EASING.longestS, EASING.share * forecastSeconds);
    const kept = easingS > 0 ? Math.exp(-elapsedS / easingS) : 0;
    const seconds = forecastSeconds + kept * (expected - forecastSeconds);
    this.last = { seconds, ms: nowMs };
    return seconds;
  }
}
