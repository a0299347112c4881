// The selected candidate of a problem that is not a mine.

new Front((id) => {
  byId("candidate-title").textContent = `Candidate ${id}`;
  const values = Object.entries(data.front[id]).map(([key, value]) => [key, significant(value)]);
  fillValues(byId("values"), values);
});
