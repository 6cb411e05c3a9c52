using IcePipeline.Contracts;
using IcePipeline.Formats.NetCdf;
using IcePipeline.Storage.Files;

namespace IcePipeline.Outputs.Dataset;

/// <summary>One map of a result's grid, read back for display.</summary>
/// <param name="XMetres">The middles of the columns, from the left; <paramref name="YMetres"/> are those of the rows, from the bottom.</param>
/// <param name="Values">Row by row from the bottom. An empty cell is NaN.</param>
internal sealed record GridMap(double[] XMetres, double[] YMetres, double[] Values)
{
    /// <param name="year">For a variable that has years.</param>
    /// <returns>Null if the grid has no such map.</returns>
    public static GridMap? Read(IFileTree result, GridSummary grid, string variable, int? year = null)
    {
        using var stream = result.OpenRead(grid.File);
        var file = NetCdfFile.Open(stream);
        var values = file.Find(variable) switch
        {
            { Shape.Length: 2 } map => map.Read(),
            { Shape: [var years, _, _] } maps when year - grid.Years.First is >= 0 and var index && index < years => maps.Read(index, 1),
            _ => null,
        };
        return values is null ? null : new GridMap(file.Find("x")!.Read(), file.Find("y")!.Read(), values);
    }
}
