using IcePipeline.Contracts;
using IcePipeline.Outputs.Charts;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Outputs.Tables;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs;

/// <summary>How a method turns a segment's traced frames into transects and their files. The defaults date snow layers.</summary>
internal sealed record ResultSteps
{
    /// <summary>What the report's title says was found.</summary>
    public string Subject { get; init; } = "Snow layers";

    /// <summary>Joins a segment's frames, fetching them as they are needed, and gives each transect its metres and years.</summary>
    public Func<SegmentInput, DatedSegment> Assemble { get; init; } = SegmentDating.Date;

    public Func<DatedTransect, Provenance, IReadOnlyList<(string Name, Action<Stream> Write)>> Files { get; init; } = SnowFiles;

    /// <summary>The transect's entry in the report.</summary>
    public Func<DatedTransect, TransectSummary> Summarise { get; init; } = transect => transect.Summarise();

    /// <summary>Whether the console shows the echogram with its surface made level, or as it was recorded.</summary>
    public bool ShowsFlattened { get; init; } = true;

    /// <summary>The file, if there is anything to put in it.</summary>
    public static (string Name, Action<Stream> Write)[] FileIf(bool holds, string name, Action<Stream> write) => holds ? [(name, write)] : [];

    public static (string Name, Action<Stream> Write)[] FigureIf(bool holds, string name, Func<Chart> draw) => holds ? Chart.Files(name, draw) : [];

    private static IReadOnlyList<(string Name, Action<Stream> Write)> SnowFiles(DatedTransect transect, Provenance provenance) =>
    [
        (TransectFiles.Table, stream => LayerTable.Write(stream, transect)),
        (TransectFiles.Picture, stream => TransectPicture.Write(stream, transect.Transect)),
        .. FileIf(transect.Bins.Count > 0, TransectFiles.Rates, stream => AccumulationTable.Write(stream, transect)),
        .. FigureIf(transect.HasDepths && transect.Transect.Layers.Count > 0, TransectFiles.DepthFigure, () => DepthChart.Draw(transect)),
        .. FigureIf(transect.Mean() is not null, TransectFiles.TrackFigure, () => AccumulationCharts.AlongTrack(transect)),
        .. FigureIf(transect.ByYear().Any(), TransectFiles.YearFigure, () => AccumulationCharts.ByYear(transect)),
        (TransectFiles.Document, stream => TransectDocument.Write(stream, transect, provenance)),
    ];
}
