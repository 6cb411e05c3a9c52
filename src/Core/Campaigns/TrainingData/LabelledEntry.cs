namespace IcePipeline.Campaigns.TrainingData;

/// <summary>A frame's file and its labels' file, each within its folder.</summary>
internal sealed record LabelledFiles(LabelledFolder Folder, string Frame, string Labels);

/// <summary>One of <see cref="SimulatedExamples"/>.</summary>
internal sealed record SceneNumber(int Seed, int Index);

/// <summary>A labelled frame that proved usable, without its pixels.</summary>
/// <param name="Digest">Of the frame and its labels together.</param>
/// <param name="Segment">For a picture that names none, its folder: its neighbours are likely to lie there.</param>
/// <param name="Rows">Of the prepared picture, like <paramref name="Columns"/>.</param>
internal sealed record LabelledEntry(string Name, string Digest, string FrameDigest, string Season, string Segment, bool Simulated, int Rows, int Columns)
{
    /// <summary>Null for a scene, which is simulated wherever it is needed.</summary>
    public LabelledFiles? Files { get; init; }

    public SceneNumber? Scene { get; init; }

    public bool HasLayers { get; init; } = true;
}
