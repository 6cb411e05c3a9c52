using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Methods.Sounder.Outputs;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Tables;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Simulation;
using IcePipeline.Simulation.Sounder;

namespace IcePipeline.Methods.Sounder;

/// <summary>The steps that the methods of a depth sounder share: their frames, their preparation, and metres of ice in place of years of snow.</summary>
internal static class SounderSteps
{
    public static TracingSteps Tracing(string method, string filter) =>
        new(SounderPreparer.Settings(method, filter)) { Filters = SounderFilters.Names, Prepare = SounderPreparer.Prepare };

    /// <param name="layerNames">What each of the method's layers is, from the surface down.</param>
    public static ResultSteps Results(params string[] layerNames) => new()
    {
        Subject = "Ice thickness",
        Assemble = segment => new DatedSegment(
            TransectAssembler.Assemble(segment.Id, segment.Frames, segment.Transects, numberedByPlace: true).Select(transect => IceColumn.Measure(transect, segment.Firn, layerNames))),
        Files = Files,
        Summarise = Summarise,
        ShowsFlattened = false,
    };

    /// <param name="keep">Of the simulator's four curves, keeps those that the method traces.</param>
    public static Simulator Simulator(string method, Func<LayerLabels, LayerLabels> keep)
    {
        SimulatedFrame Labelled(SimulatedFrame frame) => frame with { Labels = keep(frame.Labels) };

        void Write(string folder, SimulationSettings settings, IProgress<int>? progress, CancellationToken cancellation)
        {
            if (settings.Zone is not null)
            {
                throw new UnusableInputException($"--zone chooses a kind of snow, and --task {method} simulates none.");
            }

            (string, SimulatedFrame) Frame(int index)
            {
                var (name, frame) = SounderCampaign.Frame(settings, index);
                return (name, Labelled(frame));
            }

            SimulatedCampaign.WriteFrames(folder, settings, Frame, progress, cancellation);
        }

        return new Simulator(SounderCampaign.Usual, SounderCampaign.Demo, Write, (seed, index) => Labelled(SounderCampaign.TrainingFrame(seed, index)), SceneSize: (200, 192));
    }

    public static IReadOnlyList<(string Name, Action<Stream> Write)> Files(DatedTransect transect, Provenance provenance) =>
    [
        (TransectFiles.Table, stream => LayerTable.Write(stream, transect)),
        (ThicknessTable.FileName, stream => ThicknessTable.Write(stream, transect)),
        (TransectFiles.Picture, stream => SounderPicture.Write(stream, transect)),
        .. ResultSteps.FigureIf(IceProfileChart.CanShow(transect), TransectFiles.ProfileFigure, () => IceProfileChart.Draw(transect)),
        (TransectFiles.Document, stream => TransectDocument.Write(stream, transect, provenance)),
    ];

    public static TransectSummary Summarise(DatedTransect transect) => transect.Summarise() with { Ice = IceColumn.Summarise(transect) };
}
