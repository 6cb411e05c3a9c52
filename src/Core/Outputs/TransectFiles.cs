namespace IcePipeline.Outputs;

/// <summary>The files of a transect's folder, "transects/" and its id.</summary>
internal static class TransectFiles
{
    public const string Folder = "transects";
    public const string Table = "layers.csv";
    public const string Rates = "accumulation.csv";
    public const string Picture = "echogram.png";
    public const string Document = "transect.json";

    /// <summary>Each is written with the extensions .png and .svg.</summary>
    public const string DepthFigure = "depth", ProfileFigure = "profile", TrackFigure = "accumulation", YearFigure = "years";
}
