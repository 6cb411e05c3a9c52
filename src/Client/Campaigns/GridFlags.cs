using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

/// <summary>The options for the campaign's grid.</summary>
internal static class GridFlags
{
    private static readonly Option<double?> CellKm = new("--grid-km") { Description = "The side of a cell of grid.nc. [default: 5]", HelpName = "KM" };

    private static readonly Option<string?> MeanYears = new("--mean-years")
    {
        Description = "The years of the grid's mean, each named by the summer that begins it, such as 2005-2010. [default: those that each cell has]",
        HelpName = "FIRST-LAST",
    };

    private static readonly Option<string?> CompareClimate = new("--compare-climate")
    {
        Description = "Test a climate model against the grid: a MAR or RACMO NetCDF file of mean, yearly or monthly mass balance.",
        HelpName = "FILE",
    };

    public static IEnumerable<Option> All => [CellKm, MeanYears, CompareClimate];

    public static GridOptions Read(Invocation call) => new()
    {
        CellKm = call.Get(CellKm),
        MeanYears = call.Get(MeanYears) is { } years ? ParseYears(years) : null,
        CompareClimate = call.Get(CompareClimate),
    };

    private static YearRange ParseYears(string text) => text.Split('-', '–', ':') is { Length: <= 2 } ends && int.TryParse(ends[0], out var first) && int.TryParse(ends[^1], out var last)
        ? new YearRange(first, last)
        : throw new UnusableInputException($"--mean-years is '{text}'; write the first and the last year, as 2005-2010.");
}
