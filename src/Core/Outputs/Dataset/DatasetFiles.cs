namespace IcePipeline.Outputs.Dataset;

/// <summary>The names of the files that hold a campaign's accumulation as a whole.</summary>
internal static class DatasetFiles
{
    public const string Table = "accumulation.csv", Parquet = "accumulation.parquet";

    /// <summary>A campaign in both hemispheres has the north in <see cref="Grid"/>, and the south in <see cref="SouthGrid"/>.</summary>
    public const string Grid = "grid.nc", SouthGrid = "grid-south.nc";

    /// <summary>Each is written with the extensions .png and .svg.</summary>
    public const string ClimateScatter = "climate-scatter", ClimateDifference = "climate-difference";

    public static IReadOnlyList<string> All { get; } =
        [Table, Parquet, Grid, SouthGrid, $"{ClimateScatter}.png", $"{ClimateScatter}.svg", $"{ClimateDifference}.png", $"{ClimateDifference}.svg"];
}
