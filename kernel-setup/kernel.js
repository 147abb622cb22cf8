/* global define, document, window */
// Jupyter Notebook 6 loads this from the kernelspec's folder. It draws Plotly's MIME type with the plotly.js beside it,
// so that figures are interactive without the network and without 10 MB of script in each notebook.
define(['require', 'base/js/namespace', 'notebook/js/outputarea'], (require, Jupyter, { OutputArea }) => {
  const MIME = 'application/vnd.plotly.v1+json';
  let loading;

  function loadPlotly() {
    loading ??= new Promise((onload, onerror) => {
      const src = require.toUrl('./plotly.js');
      document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
    });
    return loading;
  }

  function append(figure, metadata, parent) {
    const area = this.create_output_subarea(metadata, 'tex2jax_ignore', MIME).appendTo(parent);
    const plot = area[0].appendChild(document.createElement('div'));
    plot.style.minHeight = `${figure.layout?.height ?? 0}px`;
    // Plotly changes what it is given, and the original is saved with the notebook.
    loadPlotly().then(() => window.Plotly.newPlot(plot, window.structuredClone(figure)));
    return area;
  }

  function onload() {
    // A figure is data, not script, so it is drawn even in a notebook that is not yet trusted.
    OutputArea.prototype.register_mime_type(MIME, append, { safe: true, index: 0 });
    for (const cell of Jupyter.notebook.get_cells())
      if (cell.output_area?.outputs.some((output) => output.data?.[MIME])) Jupyter.notebook.render_cell_output(cell);
  }

  return { onload };
});
