using System.Globalization;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Methods;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingData;

/// <summary>A job's frames, once they are found and split.</summary>
internal sealed record Dataset(
    DataRequest Request, PreparationSettings Preparation, IReadOnlyList<LabelledEntry> Training, IReadOnlyList<LabelledEntry> Validation, IReadOnlyList<LabelledEntry> Test)
{
    /// <summary>Part of the key of every stored example and checkpoint. Raise it when the same frames and recipe would give other weights.</summary>
    public const int Version = 2;

    /// <summary>Validation scenes follow the training scenes, and test scenes follow those.</summary>
    public static Dataset OfScenes(DataRequest request, PreparationSettings preparation)
    {
        // The first scene stands for the simulator, so that a changed one never meets an old checkpoint.
        var simulator = Digests.OfBytes(FrameCoding.Encode(SimulatedExamples.Make(request.Seed, 0, preparation)));
        var (rows, columns) = MethodList.Of(preparation).Simulator.SceneSize;
        LabelledEntry[] Scenes(int first, int count) => [.. Enumerable.Range(first, count).Select(index =>
        {
            var (name, digest) = ($"scene-{index}", Digests.OfValues(simulator, request.Seed, index));
            return new LabelledEntry(name, digest, digest, "simulated", name, Simulated: true, rows, columns) { Scene = new(request.Seed, index) };
        })];

        var (training, validation) = (request.SimulatedScenes, request.MaxValidationFrames);
        var test = (int)Math.Ceiling(training * request.TestShare / (1 - request.TestShare));
        return new Dataset(request, preparation, Scenes(0, training), Scenes(training, validation), Scenes(training + validation, test));
    }

    /// <param name="test">The frames of the request's own test folder, if it has one.</param>
    public static Dataset OfFrames(DataRequest request, PreparationSettings preparation, IReadOnlyList<LabelledEntry> frames, IReadOnlyList<LabelledEntry> test, Action<string> note)
    {
        var tested = test.Select(frame => frame.FrameDigest).ToHashSet();
        IReadOnlyList<LabelledEntry> kept = [.. Split.InOrder(frames).Where(frame => !tested.Contains(frame.FrameDigest)).DistinctBy(frame => frame.FrameDigest)];
        if (kept.Count < frames.Count)
        {
            note($"Left out of training: {Words.Count(frames.Count - kept.Count, "file")} with the same bytes as another frame or a test frame.");
        }

        if (kept.Select(frame => frame.Segment).Intersect(test.Select(frame => frame.Segment)).ToList() is [_, ..] shared)
        {
            note($"Training and test frames both come from {InputFile.List(shared)}. Neighbouring frames look alike, so the test scores may flatter.");
        }

        IReadOnlyList<LabelledEntry> HoldOut(double share, string purpose)
        {
            (kept, var held, var caveat) = Split.Of(kept, share, request.SplitBy, purpose);
            if (caveat is not null)
            {
                note(caveat);
            }

            return held;
        }

        if (request.TestFromYear is { } year)
        {
            (kept, test) = Split.ByYear(kept, year);
        }

        test = request.Test is null && request.TestFromYear is null && request.TestShare > 0 && kept.Count > 0 ? HoldOut(request.TestShare, "test") : test;
        var validation = request.MaxValidationFrames > 0 && kept.Count > 0 ? HoldOut(request.ValidationShare, "validation") : [];
        if (request.Folder is not null && !kept.Any(frame => frame.HasLayers))
        {
            throw new UnusableInputException($"{request.Folder.Frames}: no frame that is left to train on has a layer in its labels.");
        }

        if (validation.Count > 0 && !validation.Any(frame => frame.HasLayers))
        {
            note("The validation frames have no labelled layer, so they can neither score the model nor set its threshold, which will be 0.5.");
            validation = [];
        }

        var count = Math.Min(validation.Count, request.MaxValidationFrames);
        return new Dataset(request, preparation, kept, [.. Enumerable.Range(0, count).Select(index => validation[(int)((long)index * validation.Count / count)])], test);
    }

    public static IEnumerable<Variant> Variants(DataRequest request, LabelledEntry frame) =>
        Variant.For(request.Augmentation, SeededRandom.Derive(ulong.Parse(frame.Digest.AsSpan(0, 16), NumberStyles.HexNumber, CultureInfo.InvariantCulture), request.Seed));

    public IEnumerable<(LabelledEntry Frame, Variant Variant)> Examples() => Training.SelectMany(frame => Variants(Request, frame).Select(variant => (frame, variant)));

    /// <summary>For a model's card. It holds no path, so that moving the files changes no model.</summary>
    public string Describe()
    {
        var simulated = Training.Count(frame => frame.Simulated);
        var frames = Request.Folder is null
            ? $"{Training.Count} simulated scenes"
            : $"{Words.Count(Training.Count, simulated == Training.Count ? "simulated frame" : "labelled frame")} of {Words.Count(Training.DistinctBy(frame => frame.Segment).Count(), "segment")}";
        return frames
            + (simulated > 0 && simulated < Training.Count ? $" ({simulated} simulated)" : "")
            + (Request.Augmentation.Count > 0 ? $", augmented by {string.Join(", ", Request.Augmentation).ToLowerInvariant()}" : "")
            + Request.CompleteLabels switch { true => ", unlabelled regions as background", false => ", unlabelled regions ignored", null => "" };
    }

    /// <summary>Of all here that a trained model depends on.</summary>
    public string Digest() => Digests.OfValues(
        Training.Select(frame => frame.Digest), Validation.Select(frame => frame.Digest), Describe(), Request.Seed, Preparation, Algorithms.InferenceVersion, Version);
}
