// Turns a Chart (see Chart.java) into an ECharts option and returns its SVG. Rhino runs this, so it is ES5.
/* global echarts */

var FONT = 'Helvetica, Arial, sans-serif';
var INK = '#222222';
var LEFT = 64;
var RIGHT = 22;

/**
 * Round limits and a step that cover the values.
 * @param {number[]} values
 * @param {{format: string, include: number[], floor?: number}} axis
 * @param {number} ticks about how many steps there is room for
 * @returns {{min: number, max: number, step: number}}
 */
function extent(values, axis, ticks) {
  var all = values.concat(axis.include);
  var low = Math.max(Math.min.apply(null, all), axis.floor === undefined ? -Infinity : axis.floor);
  var high = Math.max.apply(null, all);
  if (high - low <= 1e-9 * Math.abs(high)) {
    var pad = Math.abs(high) / 10 || 1;
    low -= pad;
    high += pad;
  }
  var rough = (high - low) / ticks;
  var power = Math.pow(10, Math.floor(Math.log(rough) / Math.LN10));
  // On a log axis, steps of a quarter, a half or a whole decade put ticks on the powers of ten.
  var steps = axis.format === 'power' && power === 0.1 ? [2.5, 5, 10] : [1, 2, 5, 10];
  var step = power * steps.filter(function (s) { return s * power >= rough * (1 - 1e-9); })[0];
  return { min: step * Math.floor(low / step + 1e-6), max: step * Math.ceil(high / step - 1e-6), step: step };
}

/** @param {string} format @returns {function(number): string} */
function labeller(format) {
  return function (value) {
    if (format === 'power') {
      return String(Number(Math.pow(10, value).toPrecision(2)));
    }
    var shown = Math.abs(value) < 1e-12 ? 0 : Number((format === 'percent' ? 100 * value : value).toPrecision(10));
    return shown + (format === 'percent' ? '%' : '');
  };
}

/** @param {{label: string, format: string}} axis @param {Object} range @param {number} grid @param {boolean} vertical */
function axisOption(axis, range, grid, vertical) {
  return {
    type: 'value', gridIndex: grid, min: range.min, max: range.max, interval: range.step,
    name: axis.label, nameLocation: 'middle', nameGap: vertical ? 46 : 28,
    nameTextStyle: { color: INK, fontSize: 13 },
    axisLine: { show: true, onZero: false, lineStyle: { color: INK } },
    axisTick: { show: true },
    axisLabel: { color: INK, fontSize: 12, formatter: labeller(axis.format), showMinLabel: true, showMaxLabel: true },
    splitLine: { lineStyle: { color: '#ebebeb' } }
  };
}

/** A series that draws its own shapes from the layer's rows; `at` maps data to pixels. */
function shapes(layer, z, build) {
  return {
    type: 'custom', name: layer.name, z: z, data: [[0, 0]], itemStyle: { color: layer.style.color },
    renderItem: function (params, api) {
      return { type: 'group', children: build(function (x, y) { return api.coord([x, y]); }) };
    }
  };
}

/** @param {number[]} from @param {number[]} to @param {Object} layer @param {number} width */
function stroke(from, to, layer, width) {
  return {
    type: 'line', shape: { x1: from[0], y1: from[1], x2: to[0], y2: to[1] },
    style: { stroke: layer.style.color, lineWidth: width, opacity: layer.opacity }
  };
}

/** @param {Object} layer @param {Object} x @param {Object} y the axes' ranges @param {number} order */
function series(layer, x, y, order) {
  var rows = layer.data;
  var cut = function (value) { return Math.max(y.min, value); };
  if (layer.kind === 'rug') {
    return shapes(layer, 3, function (at) {
      return rows.map(function (row) {
        var foot = at(row[0], y.min);
        return stroke(foot, [foot[0], foot[1] - 10], layer, 1);
      });
    });
  }
  // A ribbon over one threshold has no width, so it is drawn as a bar.
  if (layer.kind === 'whisker' || (layer.kind === 'ribbon' && rows.length === 1)) {
    return shapes(layer, 2, function (at) {
      return rows.map(function (row) {
        return stroke(at(row[0], cut(row[1])), at(row[0], row[2]), layer, layer.kind === 'ribbon' ? 14 : 3);
      });
    });
  }
  if (layer.kind === 'ribbon') {
    return shapes(layer, 1, function (at) {
      var lower = rows.map(function (row) { return at(row[0], cut(row[1])); });
      var upper = rows.map(function (row) { return at(row[0], cut(row[2])); }).reverse();
      return [{ type: 'polygon', shape: { points: lower.concat(upper) }, style: { fill: layer.style.color, opacity: layer.opacity } }];
    });
  }
  var rule = layer.kind === 'rule';
  var every = Math.ceil(rows.length / 25) > 1 ? Math.ceil(rows.length / 8) : 1;
  return {
    type: 'line', name: layer.name, z: rule ? 3 : 50 - order, clip: false, showAllSymbol: true,
    data: rule ? [[x.min, rows[0][0]], [x.max, rows[0][0]]] : rows.map(function (row, k) {
      return { value: [row[0], cut(row[1])], symbol: k % every === 0 ? layer.style.symbol : 'none' };
    }),
    symbol: layer.style.symbol, symbolSize: 6, itemStyle: { color: layer.style.color },
    lineStyle: { color: layer.style.color, type: layer.style.dash, width: rule ? 1.2 : layer.style.symbol === 'none' ? 1.4 : 2 }
  };
}

/** @param {Object} layer */
function legendEntry(layer) {
  if (layer.kind === 'ribbon') {
    // The interval lies on the band, so its swatch is darker than its own fill.
    return { name: layer.name, icon: 'rect', itemStyle: { opacity: layer.opacity * (layer.opacity > 0.2 ? 1.4 : 1) } };
  }
  if (layer.kind === 'rug' || layer.kind === 'whisker') {
    return { name: layer.name, icon: 'path://M0,0h' + (layer.kind === 'rug' ? 1 : 3) + 'v10H0z' };
  }
  return layer.style.symbol === 'none' ? { name: layer.name, itemStyle: { opacity: 0 } } : { name: layer.name };
}

/** @param {string} json a Chart @returns {string} SVG */
function draw(json) {
  var chart = JSON.parse(json);
  var xs = [];
  var ys = [];
  chart.layers.forEach(function (layer) {
    layer.data.forEach(function (row) {
      xs.push.apply(xs, layer.kind === 'rule' ? [] : [row[0]]);
      ys.push.apply(ys, layer.kind === 'rule' ? row : row.slice(1));
    });
  });
  var x = extent(xs, chart.x, chart.width > 500 && chart.x.format !== 'power' ? 10 : 6);
  var y = extent(ys, chart.y, 7);
  var named = chart.layers.filter(function (layer) { return layer.name; });
  var legendWidth = named.reduce(function (sum, layer) { return sum + 42 + 6.2 * layer.name.length; }, 0);
  var top = 16 + 24 * Math.max(1, Math.ceil(legendWidth / (chart.width - 40)));
  var strip = chart.strip.filter(function (row) { return row[0] >= x.min && row[0] <= x.max; });
  var option = {
    animation: false, backgroundColor: '#ffffff', textStyle: { fontFamily: FONT },
    legend: { top: 4, data: named.map(legendEntry), itemWidth: 26, itemHeight: 11, textStyle: { color: INK, fontSize: 12 } },
    grid: [{ left: LEFT, right: RIGHT, top: top, bottom: strip.length ? 140 : 48 }],
    xAxis: [axisOption(chart.x, x, 0, false)],
    yAxis: [axisOption(chart.y, y, 0, true)],
    series: chart.layers.map(function (layer, order) { return series(layer, x, y, order); })
  };
  if (strip.length) {
    option.xAxis[0].name = '';
    option.xAxis[0].axisLabel.show = false;
    option.grid.push({ left: LEFT, right: RIGHT, height: 70, bottom: 48 });
    option.xAxis.push(axisOption(chart.x, x, 1, false));
    option.yAxis.push(axisOption({ label: chart.stripLabel, format: 'percent' }, { min: 0, max: 1, step: 0.5 }, 1, true));
    option.series.push({
      type: 'line', xAxisIndex: 1, yAxisIndex: 1, data: strip, symbol: 'none', clip: false,
      lineStyle: { color: '#555555', width: 1.5 }, areaStyle: { color: '#555555', opacity: 0.15 }
    });
  }
  var instance = echarts.init(null, null, { renderer: 'svg', ssr: true, width: chart.width, height: chart.height });
  instance.setOption(option);
  var svg = instance.renderToSVGString();
  instance.dispose();
  return svg.replace(/ viewBox="[^"]*"/, '').replace('<svg ', '<svg viewBox="0 0 ' + chart.width + ' ' + chart.height + '" ');
}
