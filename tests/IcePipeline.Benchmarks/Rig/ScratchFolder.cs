namespace IcePipeline.Benchmarks.Rig;

/// <summary>A temporary folder that goes, with all that is in it, when disposed.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("icepipe-benchmark-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
