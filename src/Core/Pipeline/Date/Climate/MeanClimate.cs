using IcePipeline.Common;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The long-term means of the user's own grid, which stand in for the built-in climate wherever the grid has snow.</summary>
internal sealed class MeanClimate
{
    // The file does not say how good it is, so it is taken to be about as good as MAR and RACMO.
    public const double AssumedLogError = 0.2, AssumedKelvin = 2;

    // In metres of water a year. Where a model gives less, snow melts or blows away, and its figure is no guide to the layers.
    private const double LeastAccumulation = 0.01, MostAccumulation = 10;

    private readonly string name;
    private readonly GridNodes nodes;
    private readonly double[] accumulation;
    private readonly double[]? temperature;

    private MeanClimate(string name, ClimateGrid grid) => (this.name, nodes, accumulation, temperature) = (name, grid.Nodes, grid.Accumulation.Mean(), grid.Temperature?.Mean());

    public static MeanClimate Read(TableFile file)
    {
        var climate = ClimateGrid.Read(file, grid => new MeanClimate(Path.GetFileName(file.Name), grid));
        return Array.Exists(climate.accumulation, IsSnowy) ? climate : throw new UnusableInputException(
            FormattableString.Invariant($"{file.Name}: no cell has an accumulation from {LeastAccumulation} to {MostAccumulation} m w.e. a year. Check its units."));
    }

    /// <param name="builtIn">It gives the temperature where the grid has none.</param>
    /// <returns>Null where the grid has no accumulation.</returns>
    public LocalClimate? At(double latitude, double longitude, LocalClimate builtIn)
    {
        var weights = double.IsNaN(latitude + longitude) ? [] : nodes.Around(latitude, longitude);
        var metres = GridNodes.Interpolate(weights, node => accumulation[node]);
        if (!IsSnowy(metres))
        {
            return null;
        }

        return temperature is not null && GridNodes.Interpolate(weights, node => temperature[node]) is var celsius and > -90
            ? new LocalClimate(Math.Min(0, celsius), AssumedKelvin, metres, AssumedLogError, $"the climate of {name}")
            : builtIn with { AccumulationMetresPerYear = metres, AccumulationLogError = AssumedLogError, Source = $"the accumulation of {name}, and otherwise {builtIn.Source}" };
    }

    private static bool IsSnowy(double metresPerYear) => metresPerYear is >= LeastAccumulation and <= MostAccumulation;
}
