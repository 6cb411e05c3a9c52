using IcePipeline.Accumulation;
using IcePipeline.Contracts;
using IcePipeline.Exports;
using IcePipeline.Firn;
using IcePipeline.Labels;
using IcePipeline.Plans;
using IcePipeline.Preparation;
using IcePipeline.Radar;
using IcePipeline.Simulation;
using IcePipeline.Sounder.Outputs;
using IcePipeline.Sounder.Simulation;
using IcePipeline.Tasks;
using IcePipeline.Transects;

namespace IcePipeline.Sounder;

/// <summary>What the tasks of a depth sounder share: their frames, their preparation, and metres of ice in place of years of snow.</summary>
internal abstract class SounderTask : TracingTask
{
    public override IReadOnlyList<string> Filters => SounderFilters.Names;

    public override (int Rows, int Columns) SceneSize => (200, 192);

    public override SimulationSettings Simulation => SounderCampaign.Usual;

    public override SimulationSettings Demo => SounderCampaign.Demo;

    /// <summary>What each of its layers is, from the surface down.</summary>
    protected abstract IReadOnlyList<string> LayerNames { get; }

    public override PreparedFrame Prepare(Echogram echogram, PreparationSettings settings) => SounderPreparer.Prepare(echogram, settings);

    public override IEnumerable<DatedTransect> Assemble(string segment, IEnumerable<SegmentFrame> frames, Plan plan, DensityField densities) =>
        TransectAssembler.Assemble(segment, frames, plan.Transects, numberedByPlace: true).Select(transect => IceColumn.Measure(transect, plan.Firn, LayerNames));

    public override IReadOnlyList<(string Name, Action<Stream> Write)> Files(DatedTransect transect, Provenance provenance) =>
    [
        (TransectFiles.Table, stream => LayerTable.Write(stream, transect)),
        (ThicknessTable.FileName, stream => ThicknessTable.Write(stream, transect)),
        (TransectFiles.Picture, stream => SounderPicture.Write(stream, transect)),
        .. TransectFiles.If(IceProfileChart.CanShow(transect), TransectFiles.ProfileFigure, stream => IceProfileChart.Write(stream, transect)),
        (TransectFiles.Document, stream => TransectDocument.Write(stream, transect, provenance)),
    ];

    public override TransectSummary Summarise(DatedTransect transect) => base.Summarise(transect) with { Ice = IceColumn.Summarise(transect) };

    public override SimulatedFrame Scene(int seed, int index) => WithOwnLabels(SounderCampaign.TrainingFrame(seed, index));

    public override void Simulate(string folder, SimulationSettings settings, IProgress<int>? progress, CancellationToken cancellation)
    {
        if (settings.Zone is not null)
        {
            throw new UnusableInputException($"--zone chooses a kind of snow, and --task {Name} simulates none.");
        }

        (string, SimulatedFrame) Frame(int index)
        {
            var (name, frame) = SounderCampaign.Frame(settings, index);
            return (name, WithOwnLabels(frame));
        }

        SimulatedCampaign.WriteFrames(folder, settings, Frame, progress, cancellation);
    }

    /// <summary>Of the simulator's four curves, those that this task traces.</summary>
    protected virtual LayerLabels Keep(LayerLabels curves) => curves;

    private SimulatedFrame WithOwnLabels(SimulatedFrame frame) => frame with { Labels = Keep(frame.Labels) };
}
