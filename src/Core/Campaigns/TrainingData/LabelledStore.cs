using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingData;

/// <summary>
/// Prepared frames and their augmented examples, kept in the store by content. What the store lacks is made from the files.
/// Every call blocks, so make it from a thread that is meant for long work.
/// </summary>
internal sealed class LabelledStore(IStore store, PreparationSettings preparation)
{
    /// <exception cref="UnusableInputException">The frame or its labels cannot be used.</exception>
    public LabelledEntry Survey(LabelledFiles files)
    {
        var sources = new Sources(files);
        var ((outline, picture), labels) = Prepared(sources.Digest, () => sources);
        var (season, segment) = FrameScore.PlaceOf(sources.Location, outline.Recording);
        var folder = string.Join('/', FrameName.Folders(files.Frame));
        return new LabelledEntry(
            files.Frame, sources.Digest, sources.FrameDigest, season, segment ?? $"the folder {(folder.Length > 0 ? folder : ".")}", outline.Recording.Simulated || labels.Simulated, picture.Rows, picture.Columns)
        {
            Files = files,
            HasLayers = labels.Layers.Any(layer => Array.Exists(layer, float.IsFinite)),
        };
    }

    public LabelledFrame Frame(LabelledEntry entry) => entry.Scene is { } scene
        ? SimulatedExamples.Prepared(scene.Seed, scene.Index, preparation)
        : Prepared(entry.Digest, () => new Sources(entry.Files!) is var sources && sources.Digest == entry.Digest
            ? sources
            : throw new UnusableInputException($"{entry.Name}: it or its labels changed while the job ran."));

    /// <summary>Stores those of a frame's examples that are not there yet, and says how many that was.</summary>
    public int Augment(LabelledEntry entry, DataRequest request)
    {
        var frame = new Lazy<LabelledFrame>(() => Frame(entry));
        var missing = Dataset.Variants(request, entry).Where(variant => !Wait(store.ContainsAsync(ExampleKey(entry, variant, request)))).ToList();
        missing.ForEach(variant => Wait(store.CreateAsync(ExampleKey(entry, variant, request), FrameCoding.Encode(variant.Apply(frame.Value, IsComplete(entry, request), MethodList.Of(preparation).Training.ToExample)))));
        return missing.Count;
    }

    public Example Example(LabelledEntry entry, Variant variant, DataRequest request) =>
        entry.Scene is null && Wait(store.ReadAsync(ExampleKey(entry, variant, request))) is { } stored
            ? FrameCoding.DecodeExample(stored.Bytes)
            : variant.Apply(Frame(entry), IsComplete(entry, request), MethodList.Of(preparation).Training.ToExample);

    private static bool IsComplete(LabelledEntry entry, DataRequest request) => request.CompleteLabels ?? entry.Simulated;

    private static bool IsResultTable(string labels) => FrameName.FileName(labels) == TransectFiles.Table;

    private static T Wait<T>(Task<T> call) => call.GetAwaiter().GetResult();

    private string FrameKey(string digest) => Digests.Key("labelled", Digests.OfValues(digest, preparation, Algorithms.InferenceVersion, ResultCoding.Version, Dataset.Version));

    private string ExampleKey(LabelledEntry entry, Variant variant, DataRequest request) =>
        Digests.Key("examples", Digests.OfValues(FrameKey(entry.Digest), variant, IsComplete(entry, request)));

    private LabelledFrame Prepared(string digest, Func<Sources> sources)
    {
        if (Wait(store.ReadAsync(FrameKey(digest))) is { } stored)
        {
            return FrameCoding.DecodeFrame(stored.Bytes);
        }

        var frame = sources().Prepare(preparation);
        Wait(store.CreateAsync(FrameKey(digest), FrameCoding.Encode(frame)));
        return frame;
    }

    /// <summary>The bytes of a frame and of its labels.</summary>
    private sealed class Sources
    {
        private readonly IFileTree labelTree;
        private readonly SourceFile frame, labels;

        public Sources(LabelledFiles files)
        {
            var frameTree = Locations.OpenTree(files.Folder.Frames);
            labelTree = Locations.OpenTree(files.Folder.Labels);
            (frame, labels, Location) = (new SourceFile(frameTree, files.Frame), new SourceFile(labelTree, files.Labels) { IsFrameFormat = !IsResultTable(files.Labels) }, frameTree.Locate(files.Frame));
            frame.Load();
            labels.Load();
        }

        public string Location { get; }

        public string FrameDigest => frame.Digest!;

        // A label file's name can change how it is read.
        public string Digest => Digests.OfValues(frame.Digest, LabelFolder.DigestOf(labelTree, labels), FrameName.FileName(labels.Path).StartsWith("layer_binary_", StringComparison.OrdinalIgnoreCase));

        public LabelledFrame Prepare(PreparationSettings preparation)
        {
            var (method, echogram) = (MethodList.Of(preparation), FrameReader.Read(frame.Path, frame.TakeBytes()));
            var target = LabelTarget.Of(echogram) with { ReadRaster = method.Scoring.ReadLabels };
            var truth = IsResultTable(labels.Path)
                ? CorrectedPicks.Read(labels.TakeBytes(), FrameName.Parse(frame.Path).Id, target)
                : LabelFolder.Read(labelTree, labels, target);
            try
            {
                return new LabelledFrame(method.Tracing.Prepare(echogram, preparation), truth);
            }
            catch (Exception fault) when (fault is not (UnusableInputException or OutOfMemoryException))
            {
                throw new UnusableInputException($"{frame.Path}: the program failed on it ({fault.GetType().Name}: {fault.Message})", fault);
            }
        }
    }
}
