using IcePipeline.Accumulation;

namespace IcePipeline.Exports;

/// <summary>The files of a transect's folder, "transects/" and its id.</summary>
internal static class TransectFiles
{
    public const string Folder = "transects";
    public const string Table = "layers.csv";
    public const string Rates = "accumulation.csv";
    public const string Picture = "echogram.png";
    public const string Document = "transect.json";

    public static IReadOnlyList<(string Name, Action<Stream> Write)> For(DatedTransect transect, Provenance provenance) =>
    [
        (Table, stream => LayerTable.Write(stream, transect)),
        (Picture, stream => TransectPicture.Write(stream, transect.Transect)),
        .. transect.Bins.Count == 0 ? [] : new (string, Action<Stream>)[] { (Rates, stream => AccumulationTable.Write(stream, transect)) },
        (Document, stream => TransectDocument.Write(stream, transect, provenance)),
    ];
}
