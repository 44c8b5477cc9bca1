// Where whole studies spend their CPU under the defaults, on fuels and states other than decane's five.
//   node bench/whole-studies.js CASE... [--jobs 1] [--dir runs/bench] [--report]
// Cases: easy, ten-species, gas, thousand, five.
import { printCases, runNamed, shown } from './studies.js';

const at = (fuel, T, P, rest = {}) => ({ fuel, temperatures: [T], pressures: [P], ...rest });
const STUDIES = {
  easy: at('2,4-dimethylpentane', 293.15, 0.1),
  'ten-species': at('C10', 500, 3),
  gas: at('toluene', 700, 1),
  thousand: at('n-dodecane', 450, 3, { molecules: 1000, properties: ['density'] }),
  five: at('n-octane', 400, 3, { properties: ['density', 'viscosity', 'conductivity', 'cp', 'diffusion'] }),
};
/** They come before any sample, in each replica. */
const FIXED = ['prepare', 'equilibrate', 'repack', 'settle', 'shear-tune', 'conductivity-start'];

const profile = (name, study) => async () => {
  const [result] = await runNamed(`whole-${name}`, study);
  const rows = Object.entries(result.simulations).map(([property, { method }]) => {
    const own = Object.keys(method.stages_ps).filter(
      (stage) => !FIXED.includes(stage) && (property === 'density') === (stage === 'density'),
    );
    return [property, method.id, shown(result[property]), result.cpu(property, ...own).toFixed(0)];
  });
  const fixed = result.cpu(Object.keys(result.simulations)[0], ...FIXED);
  return [
    ['property', 'method', 'value', 'CPU s'],
    ...rows,
    ['fixed stages', '', '', fixed.toFixed(0)],
    ['all', '', '', result.allCpu.toFixed(0)],
  ];
};

await printCases(
  Object.fromEntries(Object.entries(STUDIES).map(([name, study]) => [name, profile(name, study)])),
);
