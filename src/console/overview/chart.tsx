// A bar chart with one bar for each day, drawn as inline SVG.
import type { VNode } from 'preact';
import { Panel } from '../parts/panels.js';
import { count, Muted } from '../parts/text.js';

const DATE = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });
const [STEP, GAP, HEIGHT, MIN_HEIGHT] = [30, 8, 100, 3];

interface ChartProps {
  readonly title: string;
  readonly days: readonly (readonly [day: number, value: number])[];
}

export function Chart({ title, days }: ChartProps): VNode {
  const values = days.map(([, value]) => value);
  const most = Math.max(...values);
  const labels = days.map(([day, value]) => `${DATE.format(day)}: ${count(value)}`);
  const total = values.reduce((sum, value) => sum + value, 0);
  return (
    <Panel
      title={title}
      buttons={
        <Muted>
          {count(total)} in {days.length} days
        </Muted>
      }
    >
      <figure class="chart">
        <svg
          viewBox={`0 0 ${days.length * STEP - GAP} ${HEIGHT}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`${title} by day. ${labels.join(', ')}`}
        >
          {values.map((value, index) => {
            const height = Math.max(MIN_HEIGHT, Math.round((HEIGHT * value) / Math.max(most, 1)));
            return (
              <rect
                class={value === 0 ? 'none' : undefined}
                x={index * STEP}
                y={HEIGHT - height}
                width={STEP - GAP}
                height={height}
                rx="2"
              >
                <title>{labels[index]}</title>
              </rect>
            );
          })}
        </svg>
        <figcaption class="hint">
          <span>{DATE.format(days[0]?.[0])}</span>
          <span>{most === 0 ? 'None yet' : `Busiest day: ${count(most)}`}</span>
          <span>Today</span>
        </figcaption>
      </figure>
    </Panel>
  );
}
