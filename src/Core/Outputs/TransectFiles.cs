namespace IcePipeline.Outputs;

/// <summary>The files of a transect's folder, "transects/" and its id.</summary>
internal static class TransectFiles
{
    public const string Folder = "transects";
    public const string Table = "layers.csv";
    public const string Rates = "accumulation.csv";
    public const string Picture = "echogram.png";
    public const string Document = "transect.json";
    public const string DepthFigure = "depth.png";
    public const string ProfileFigure = "profile.png";
    public const string TrackFigure = "accumulation.png";
    public const string YearFigure = "years.png";
}
