using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Exports;

/// <summary>One format, for one segment. It is given the transects in order.</summary>
internal abstract class Export
{
    /// <summary>What this format must leave out of a transect, and why; null if nothing.</summary>
    public virtual string? Note(DatedTransect transect) => null;

    /// <summary>Takes the next transect, and gives the files for its folder.</summary>
    public abstract IEnumerable<(string Name, Action<Stream> Write)> Add(DatedTransect transect, Provenance provenance);

    /// <summary>Completes any files that belong to the whole segment, and lists them.</summary>
    public virtual IEnumerable<WrittenFile> Finish() => [];
}
