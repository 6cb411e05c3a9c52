using System.CommandLine;
using IcePipeline.Simulation;

namespace IcePipeline.Client.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var defaults = new SimulationSettings(Frames: 1);
        var output = new Option<string>("--out") { Description = "The folder for frames/, labels/ and truth/.", HelpName = "DIR", Required = true };
        var frames = new Option<int>("--frames") { Description = "How many frames.", HelpName = "N", Required = true };
        var seed = Options.WithDefault("--seed", defaults.Seed, "The same seed gives the same files.");
        var format = Options.WithDefault("--format", defaults.Format, "mat5, mat73, netcdf or png.");
        var segmentFrames = Options.WithDefault("--segment-frames", defaults.SegmentFrames, "Frames in a segment. Each segment has its own snow, radar and flight.");
        var traces = Options.WithDefault("--traces", defaults.Traces, "Traces in a frame.");
        var bins = Options.WithDefault("--bins", defaults.Bins, "Range bins in a trace.");
        var zone = Options.Choice<SnowZone>("--zone", "The snow of every segment; 'none' is noise alone. Otherwise the first is dry and the rest are mixed.");
        var verb = new Verb("simulate", "Writes simulated Snow Radar segments, with their labels.", "icepipe simulate --out sim --frames 40 --seed 7 --format netcdf")
        {
            output, frames, seed, format, segmentFrames, traces, bins, zone,
        };
        return verb.Does(call =>
        {
            var settings = new SimulationSettings(call.Get(frames), call.Get(seed), call.Get(format))
            {
                SegmentFrames = call.Get(segmentFrames),
                Traces = call.Get(traces),
                Bins = call.Get(bins),
                Zone = call.Get(zone),
            };
            var folder = Path.GetFullPath(call.Get(output));
            using (var bar = call.Progress())
            {
                SimulatedCampaign.Write(folder, settings, new DirectProgress<int>(done => bar.Report("simulating", done, settings.Frames)), call.Cancellation);
            }

            var (segments, framesFolder, labelsFolder) = ((settings.Frames - 1) / settings.SegmentFrames + 1, Path.Combine(folder, "frames"), Path.Combine(folder, "labels"));
            return call.Answer(
                new { settings.Frames, Segments = segments, settings.Seed, settings.Format, Simulated = true, FramesFolder = framesFolder, LabelsFolder = labelsFolder },
                [$"Simulated {Wording.Count(settings.Frames, "frame")} in {Wording.Count(segments, "segment")}: {framesFolder}", $"Their labels: {labelsFolder}"]);
        });
    }
}
