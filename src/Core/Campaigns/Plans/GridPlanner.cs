using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Climate;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Plans;

/// <summary>Checks the options of the grid, and reads the climate model that they name.</summary>
internal static class GridPlanner
{
    private const double LeastCellKm = 1, MostCellKm = 500;

    public static GridSettings Make(GridOptions options, List<string> faults)
    {
        if (options.CellKm is not (null or (>= LeastCellKm and <= MostCellKm)))
        {
            faults.Add(FormattableString.Invariant($"--grid-km is {options.CellKm}; it must be from {LeastCellKm} to {MostCellKm} km."));
        }

        if (options.MeanYears is { } years && !(years.First >= 1000 && years.First <= years.Last && years.Last <= 2200))
        {
            faults.Add($"--mean-years is {years.First}-{years.Last}; write two years of four digits, the earlier first, such as 2005-2011.");
        }

        var settings = new GridSettings { MeanYears = options.MeanYears, ClimateModelDigest = DigestOf(options.CompareClimate, faults) };
        return settings with { CellKm = options.CellKm ?? settings.CellKm };
    }

    /// <summary>Reads the whole model, so that a fault in it is found before any frame is traced.</summary>
    private static string? DigestOf(string? location, List<string> faults)
    {
        try
        {
            return string.IsNullOrEmpty(location) ? null
                : ClimateGrid.Read(SideFile.Grid(location), grid => grid.Accumulation.Mean()).Any(double.IsFinite) ? SideFile.Digest(location)
                : throw new UnusableInputException($"{location}: every value of its accumulation is missing.");
        }
        catch (UnusableInputException fault)
        {
            faults.Add(fault.Message);
            return null;
        }
    }
}
