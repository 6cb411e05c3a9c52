using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Exports;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>Writes the files of one segment's transects, in order, and the exports that the plan asks for.</summary>
internal sealed class SegmentWriter(ResultFolder folder, Plan plan)
{
    private readonly Provenance _provenance = new(plan.ModelDigest, plan.ToJson(), ProgramVersion.Text);
    private readonly Export[] _exports = [.. plan.Exports.Select(name => ExportFormats.Begin(name, folder))];
    private readonly List<WrittenFile> _written = [];

    public TransectSummary Write(DatedTransect transect)
    {
        transect = transect with { Notes = [.. transect.Notes, .. _exports.Select(export => export.Note(transect)).OfType<string>()] };
        (string Name, Action<Stream> Write)[] files = [.. plan.Method.Results.Files(transect, _provenance), .. _exports.SelectMany(export => export.Add(transect, _provenance))];
        _written.AddRange(folder.WriteTransect(transect.Transect.Id, files));
        return plan.Method.Results.Summarise(transect) with { Files = [.. files.Select(file => file.Name)] };
    }

    /// <summary>Every file on which the segment's result rests.</summary>
    public List<WrittenFile> Finish() => [.. _written, .. _exports.SelectMany(export => export.Finish())];
}
