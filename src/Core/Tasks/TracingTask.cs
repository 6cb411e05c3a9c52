using IcePipeline.Accumulation;
using IcePipeline.Contracts;
using IcePipeline.Evaluation;
using IcePipeline.Exports;
using IcePipeline.Firn;
using IcePipeline.Imaging;
using IcePipeline.Labels;
using IcePipeline.Layers;
using IcePipeline.Models;
using IcePipeline.Plans;
using IcePipeline.Preparation;
using IcePipeline.Radar;
using IcePipeline.Simulation;
using IcePipeline.Training;
using IcePipeline.Transects;

namespace IcePipeline.Tasks;

/// <summary>
/// One published method: all that the pipeline does differently for it. A model's card names its task.
/// Each step's default is that of Skip-WaveNet's snow layers, so a task overrides only where it differs.
/// </summary>
internal abstract class TracingTask
{
    /// <summary>As <c>--task</c> spells it.</summary>
    public abstract string Name { get; }

    /// <summary>What it finds, in a few words.</summary>
    public abstract string Purpose { get; }

    public virtual string ShippedModel => Name;

    public virtual PreparationSettings Preparation => new() { Task = Name };

    /// <summary>What <see cref="PreparationSettings.Filter"/> may be.</summary>
    public virtual IReadOnlyList<string> Filters => [];

    /// <summary>The networks that can learn it.</summary>
    public abstract IReadOnlyList<Architecture> Architectures { get; }

    /// <summary>One that trains on a CPU.</summary>
    public abstract Recipe Recipe { get; }

    public abstract Recipe PaperRecipe { get; }

    /// <summary>Whether its paper takes every pixel with no label as having no layer.</summary>
    public virtual bool PaperTakesLabelsAsComplete => true;

    /// <summary>The networks that its paper compares, alike in all else.</summary>
    public virtual IReadOnlyList<Recipe> Study(Recipe shared) => [shared];

    public virtual PreparedFrame Prepare(Echogram echogram, PreparationSettings settings) => FramePreparer.Prepare(echogram, settings);

    /// <summary>Keeps of a network's maps what picking needs, at any threshold.</summary>
    /// <param name="maps">As <see cref="IDetector.Maps"/> gives them.</param>
    public virtual InferredFrame Thin(PreparedFrame frame, Grid[] maps) => new(frame.Outline, Ridges.Find(frame, maps[0]));

    public virtual TracedFrame Pick(InferredFrame frame, PickSettings settings) => LayerPicker.Pick(frame, settings);

    /// <summary>Joins a segment's frames, as they are needed, and gives each transect its metres and years.</summary>
    public virtual IEnumerable<DatedTransect> Assemble(string segment, IEnumerable<SegmentFrame> frames, Plan plan, DensityField densities) =>
        TransectAssembler.Assemble(segment, frames, plan.Transects).Select(transect => DatedTransect.Of(transect, plan.Firn, densities));

    public virtual IReadOnlyList<(string Name, Action<Stream> Write)> Files(DatedTransect transect, Provenance provenance) => TransectFiles.For(transect, provenance);

    /// <summary>The transect's entry in the report.</summary>
    public virtual TransectSummary Summarise(DatedTransect transect) => transect.Summarise();

    /// <summary>Reads a picture of label numbers, in which 0 is no label.</summary>
    /// <param name="binary">Whether the file is known to mark all layers alike.</param>
    public virtual LayerLabels ReadLabels(Grid raster, bool binary) => LabelRaster.Read(raster, binary);

    /// <param name="layers">Each label's fractional row in each column of the prepared picture, NaN for none.</param>
    /// <param name="complete">What has no label is known to have no layer.</param>
    public virtual Example ToExample(Grid picture, float[][] layers, bool complete) => Example.From(picture, layers, complete);

    /// <summary>One frame's share of the task's own measures; null if ODS, OIS, AP and MAE are all that it has.</summary>
    public virtual Tally? Count(TracedFrame frame, LayerLabels labels, ScoreSettings settings) => null;

    /// <summary>By their JSON keys, from the sum of frames' tallies. One that is undefined is left out.</summary>
    public virtual IReadOnlyDictionary<string, double> Measures(Tally sum) => new Dictionary<string, double>();

    /// <summary>Another tool's prediction for a frame: first the probability of a boundary, and then whatever else <see cref="Predicted"/> needs.</summary>
    public virtual Grid[] ReadPrediction(string name, byte[] bytes) => [PredictionReader.Read(name, bytes)];

    public virtual InferredFrame Predicted(Grid[] maps) => EdgeMapFrame.From(maps[0]);

    /// <summary>A training frame, of a scene of its own that <see cref="Simulate"/> never draws.</summary>
    public virtual SimulatedFrame Scene(int seed, int index) => SimulatedExamples.Frame(seed, index);

    /// <summary>The size of most scenes, once prepared.</summary>
    public virtual (int Rows, int Columns) SceneSize => (SimulatedExamples.Bins, SimulatedExamples.Traces);

    /// <summary>What <c>simulate</c> does where no flag says otherwise.</summary>
    public virtual SimulationSettings Simulation => new(Frames: 1);

    public virtual SimulationSettings Demo => SimulationSettings.Demo;

    /// <summary>Writes <c>frames</c> and <c>labels</c> under the folder, and in <c>truth</c> any field records.</summary>
    public virtual void Simulate(string folder, SimulationSettings settings, IProgress<int>? progress, CancellationToken cancellation) =>
        SimulatedCampaign.Write(folder, settings, progress, cancellation);

    /// <summary>How a frame's layers compare with its labels, with the task's own tally.</summary>
    public LayerErrors Compare(TracedFrame frame, LayerLabels labels, ScoreSettings settings) =>
        LayerErrors.Of(frame, labels, settings.TolerancePixels(labels.Bins, labels.Traces)) with { Tally = Count(frame, labels, settings) };

    /// <summary>The task's own measures of some frames; null if it has none.</summary>
    public IReadOnlyDictionary<string, double>? MeasuresOf(IEnumerable<Tally?> tallies) =>
        tallies.OfType<Tally>().ToArray() is [_, ..] counted ? Measures(Tally.Sum(counted)) : null;
}
