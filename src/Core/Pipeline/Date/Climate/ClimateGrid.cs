using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.NetCdf;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The days of one map of a climate model.</summary>
/// <param name="End">The day after the last.</param>
internal readonly record struct TimeStep(DateOnly Start, DateOnly End)
{
    public int Days => End.DayNumber - Start.DayNumber;

    public int DaysShared(TimeStep other) => Math.Max(0, Math.Min(End.DayNumber, other.End.DayNumber) - Math.Max(Start.DayNumber, other.Start.DayNumber));
}

/// <summary>One quantity of a climate grid. Its maps are read from the file as they are enumerated.</summary>
/// <param name="Steps">One for each map. Null if the only map is a long-term mean.</param>
/// <param name="Maps">Each has a value for every node, or NaN.</param>
internal sealed record ClimateSeries(string Variable, IReadOnlyList<TimeStep>? Steps, IEnumerable<double[]> Maps)
{
    /// <summary>Over the steps in which each node has a value.</summary>
    public double[] Mean()
    {
        double[]? sums = null, days = null;
        foreach (var (step, map) in Maps.Index())
        {
            (sums, days) = (sums ?? new double[map.Length], days ?? new double[map.Length]);
            var length = Steps?[step].Days ?? 1;
            for (var node = 0; node < map.Length; node++)
            {
                (sums[node], days[node]) = double.IsNaN(map[node]) ? (sums[node], days[node]) : (sums[node] + length * map[node], days[node] + length);
            }
        }

        return [.. sums!.Zip(days!, (sum, length) => sum / length)];
    }
}

/// <summary>A climate model's grid, as <c>--climate</c> and <c>--compare-climate</c> take it.</summary>
/// <param name="Accumulation">In metres of water a year.</param>
/// <param name="Temperature">In °C.</param>
internal sealed record ClimateGrid(GridNodes Nodes, ClimateSeries Accumulation, ClimateSeries? Temperature)
{
    /// <summary>Opens a NetCDF file or a table, and takes from it what is needed while it is open.</summary>
    /// <exception cref="UnusableInputException">It names the file and the cause.</exception>
    public static T Read<T>(TableFile file, Func<ClimateGrid, T> use)
    {
        using var stream = file.Open();
        var start = new byte[InputFile.StartBytes];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return NetCdfFile.Recognises(start)
            ? InputFile.Parse(file.Name, start, () => use(ClimateNetCdf.Read(NetCdfFile.Open(stream))))
            : use(ClimateTable.Read(file, start));
    }
}
