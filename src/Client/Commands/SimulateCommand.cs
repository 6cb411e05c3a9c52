using System.CommandLine;
using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Simulation;

namespace IcePipeline.Client.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var defaults = MethodList.Default.Simulator.Usual;
        var output = new Option<string>("--out") { Description = "The folder for frames/, labels/ and truth/.", HelpName = "DIR", Required = true };
        var frames = new Option<int>("--frames") { Description = "How many frames.", HelpName = "N", Required = true };
        var seed = Options.WithDefault("--seed", defaults.Seed, "The same seed gives the same files.");
        var format = Options.WithDefault("--format", defaults.Format, "mat5, mat73, netcdf or png.");
        var segmentFrames = Options.WithDefault("--segment-frames", defaults.SegmentFrames, "Frames in a segment. Each segment has its own snow, radar and flight.");
        var traces = new Option<int?>("--traces") { Description = $"Traces in a frame. [default: {defaults.Traces}, or the task's own]" };
        var bins = new Option<int?>("--bins") { Description = $"Range bins in a trace. [default: {defaults.Bins}, or the task's own]" };
        var zone = Options.Choice<SnowZone>("--zone", "The snow of every segment; 'none' is noise alone. Otherwise the first is dry and the rest are mixed.");
        var seasons = new Option<int?>("--seasons") { Description = "Fly one line over the same dry snow in this many springs, sharing out the frames.", HelpName = "N" };
        var verb = new Verb("simulate", "Writes simulated radar segments, with their labels.", "icepipe simulate --out sim --frames 40 --seed 7 --format netcdf")
        {
            output, frames, seed, format, segmentFrames, traces, bins, zone, seasons, TaskFlag.Option,
        };
        return verb.Does(call =>
        {
            var method = TaskFlag.Read(call);
            var settings = method.Simulator.Usual with
            {
                Frames = call.Get(frames),
                Seed = call.Get(seed),
                Format = call.Get(format),
                SegmentFrames = call.Get(segmentFrames),
                Traces = call.Get(traces) ?? method.Simulator.Usual.Traces,
                Bins = call.Get(bins) ?? method.Simulator.Usual.Bins,
                Zone = call.Get(zone),
            };
            if (call.Get(seasons) is { } count)
            {
                settings = method == MethodList.Default && settings.Zone is null or SnowZone.Dry
                    ? RepeatSeasons.Of(settings, count)
                    : throw new UnusableInputException("--seasons flies the snow radar over dry snow. Leave out --task and --zone.");
            }

            var folder = Path.GetFullPath(call.Get(output));
            using (var bar = call.Progress())
            {
                method.Simulator.Write(folder, settings, new DirectProgress<int>(done => bar.Report("simulating", done, settings.Frames)), call.Cancellation);
            }

            var (segments, framesFolder, labelsFolder) = ((settings.Frames - 1) / settings.SegmentFrames + 1, Path.Combine(folder, "frames"), Path.Combine(folder, "labels"));
            return call.Answer(
                new { settings.Frames, Segments = segments, settings.Seed, settings.Format, Simulated = true, FramesFolder = framesFolder, LabelsFolder = labelsFolder },
                [$"Simulated {Words.Count(settings.Frames, "frame")} in {Words.Count(segments, "segment")}: {framesFolder}", $"Their labels: {labelsFolder}"]);
        });
    }
}
