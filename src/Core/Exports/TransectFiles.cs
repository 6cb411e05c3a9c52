using IcePipeline.Accumulation;
using IcePipeline.Exports.Charts;

namespace IcePipeline.Exports;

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

    public static IReadOnlyList<(string Name, Action<Stream> Write)> For(DatedTransect transect, Provenance provenance) =>
    [
        (Table, stream => LayerTable.Write(stream, transect)),
        (Picture, stream => TransectPicture.Write(stream, transect.Transect)),
        .. If(transect.Bins.Count > 0, Rates, stream => AccumulationTable.Write(stream, transect)),
        .. If(transect.HasDepths && transect.Transect.Layers.Count > 0, DepthFigure, stream => DepthChart.Write(stream, transect)),
        .. If(transect.Mean() is not null, TrackFigure, stream => AccumulationCharts.WriteAlongTrack(stream, transect)),
        .. If(transect.ByYear().Any(), YearFigure, stream => AccumulationCharts.WriteByYear(stream, transect)),
        (Document, stream => TransectDocument.Write(stream, transect, provenance)),
    ];

    /// <summary>The file, if there is anything to put in it.</summary>
    public static (string Name, Action<Stream> Write)[] If(bool holds, string name, Action<Stream> write) => holds ? [(name, write)] : [];
}
