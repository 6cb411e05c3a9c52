using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Climate;

namespace IcePipeline.Pipeline.Grid;

/// <summary>A climate model's accumulation over each of the radar's years, from one layer to the next.</summary>
internal sealed class ModelYears
{
    private readonly GridNodes nodes;
    private readonly Dictionary<int, float[]> maps = [];

    /// <param name="layerDay">The day on which the layer of a year formed.</param>
    public ModelYears(ClimateGrid grid, YearRange years, Func<int, DateOnly> layerDay)
    {
        (nodes, Variable) = (grid.Nodes, grid.Accumulation.Variable);
        if (grid.Accumulation.Steps is not { } steps)
        {
            var mean = Array.ConvertAll(grid.Accumulation.Mean(), value => (float)value);
            maps = years.All().ToDictionary(year => year, _ => mean);
            return;
        }

        Resolution = steps[0].Days switch { 1 => ModelResolution.Daily, <= 31 => ModelResolution.Monthly, _ => ModelResolution.Yearly };

        // A year counts only if the model has every day of it. A step that a layer's day divides is shared out by days.
        var periods = years.All().Select(year => (Year: year, Days: new TimeStep(layerDay(year), layerDay(year + 1))))
            .Where(period => steps.Sum(period.Days.DaysShared) == period.Days.Days).ToList();
        foreach (var (step, map) in steps.Zip(grid.Accumulation.Maps))
        {
            foreach (var (year, days) in periods.Where(period => period.Days.DaysShared(step) > 0))
            {
                var (sums, share) = (maps[year] = maps.GetValueOrDefault(year) ?? new float[map.Length], (double)days.DaysShared(step) / days.Days);
                for (var node = 0; node < map.Length; node++)
                {
                    sums[node] += (float)(share * map[node]);
                }
            }
        }
    }

    public string Variable { get; }

    public ModelResolution Resolution { get; } = ModelResolution.Mean;

    /// <summary>The cell's years that the model has too, with the model's metres of water where the cell was measured.</summary>
    public List<(CellRate Radar, double Model)> Beside(GridCell cell)
    {
        var weights = nodes.Around(cell.Latitude, cell.Longitude);
        var pairs = cell.Years.Where(year => maps.ContainsKey(year.Key)).Select(year => (Radar: year.Value, Model: GridNodes.Interpolate(weights, node => maps[year.Key][node])));
        return [.. pairs.Where(pair => !double.IsNaN(pair.Model))];
    }
}
