// How long the gateway holds the token, and what that leaves of its token watchdog.

import {byId, element, redraw, setText} from './dom.js';
import {count, millis, text} from './texts.js';

const duration = micros => micros < 1000 ? `${micros} µs` : `${micros / 1000} ms`;

/** Whether a turn of the last minute took more than four fifths of the watchdog. */
export const isTight = ({recentWorstMicros, watchdogMicros}) => recentWorstMicros > 0.8 * watchdogMicros;

export function showResponse({self, response, responseBoundsMicros: bounds}) {
  const {counts, worstMicros, recentWorstMicros, watchdogMicros} = response;
  const turns = counts.reduce((sum, each) => sum + each, 0);
  byId('response').hidden = self.monitor;
  setText(byId('response-priority'), text(self.realTime ? 'response.realTime' : 'response.ordinary'));
  setText(byId('response-turns'), count(turns));
  setText(byId('response-worst'), turns ? millis(worstMicros / 1000) : '–');
  setText(byId('response-watchdog'), duration(watchdogMicros));
  setText(byId('response-margin'), recentWorstMicros ? millis((watchdogMicros - recentWorstMicros) / 1000) : '–');
  redraw(byId('response-bars'), [counts, watchdogMicros], () => counts.map((each, index) => {
    // The scale is logarithmic, so that one slow turn shows beside a million quick ones.
    const fill = element('div', (bounds[index] ?? Infinity) >= watchdogMicros ? 'fill late' : 'fill');
    fill.style.height = `${each && 48 * Math.log1p(each) / Math.log1p(turns)}px`;
    const label = index < bounds.length ? `≤ ${duration(bounds[index])}` : `> ${duration(bounds.at(-1))}`;
    const bar = element('div', 'bar');
    bar.append(element('span', '', each ? count(each) : ''), fill, element('span', 'bound', label));
    return bar;
  }));
}
