// node scripts/forcefield/errors.js
//
// Writes data/forcefield-errors.csv, and prints how many measurements lie inside the intervals that the other compounds give.
import { blindRealValue, errorRows, groups } from './error-model.js';
import { writeCsv } from './states.js';

writeCsv('data/forcefield-errors.csv', errorRows());

for (const { key, points } of groups) {
  const tried = points.flatMap((point) => {
    const real = blindRealValue(point);
    return real ? { ...real, measured: point.measured } : [];
  });
  const inside = tried.filter(({ low, high, measured }) => low <= measured && measured <= high);
  const widths = tried.map(({ low, high }) => 50 * Math.log(high / low)).sort((a, b) => a - b);
  if (tried.length > 0)
    console.log(
      `${key}: ${inside.length} of ${tried.length} inside, with a median half-width of ${widths[widths.length >> 1].toFixed(1)} %`,
    );
}
