using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Exports;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Storage.Files;
using IcePipeline.Tests.Pipeline.Stitch;

namespace IcePipeline.Tests.Outputs;

/// <summary>A result folder into which frames of known layers are written, in snow of 400 kg/m³.</summary>
internal sealed class Exported : IDisposable
{
    /// <summary>The depth of a row, by Kovacs' permittivity.</summary>
    public const double RowMetres = Flight.RowSeconds * 299_792_458 / 2 / (1 + 0.845 * 0.4);

    public static Flight Flight { get; } = new() { Years = [14, 24, 27, 22, 28, 25, 23, 26], Shows = (layer, station) => layer != 8 || station is < 100 or >= 140 };

    public Plan Plan { get; init; } = new("digest", new PreparationSettings(), new PickSettings(0.5), new TransectSettings(250))
    {
        Firn = new FirnSettings { ConstantDensity = 0.4 },
        Exports = ExportFormats.Names,
    };

    public TempFolder Folder { get; } = new();

    public ResultFolder Result => new(new LocalTree(Folder.Root));

    /// <summary>Three simulated frames that share six traces.</summary>
    public static List<SegmentFrame> Frames(string segment = "20110313_01") =>
        Flight.Frames(3, overlap: 6).ConvertAll(frame => frame.With(outline => outline with { Recording = new(Simulated: true) }) with { Id = $"{segment}_{frame.Number:000}" });

    /// <summary>The same frames along another way, which is given for each station.</summary>
    public static List<SegmentFrame> Along(Func<int, (double Latitude, double Longitude)> way, string segment = "20110313_01") => Frames(segment).ConvertAll(frame =>
    {
        var places = Enumerable.Range(250 * (frame.Number!.Value - 1), 256).Select(way).ToList();
        return frame.WithNavigation(navigation => navigation with { LatitudeDegrees = [.. places.Select(place => place.Latitude)], LongitudeDegrees = [.. places.Select(place => place.Longitude)] });
    });

    public List<TransectSummary> Write(IEnumerable<SegmentFrame> frames, string segment = "20110313_01", double lengthKm = 250)
    {
        var writer = new SegmentWriter(Result, Plan);
        var transects = TransectAssembler.Assemble(segment, frames, new TransectSettings(lengthKm)).Select(transect => writer.Write(DatedTransect.Of(transect, Plan.Firn, new DensityField(Plan.Firn, [])))).ToList();
        writer.Finish();
        return transects;
    }

    public byte[] Bytes(string file) => File.ReadAllBytes(Folder[$"transects/20110313_01_t01/{file}"]);

    public void Dispose() => Folder.Dispose();
}
