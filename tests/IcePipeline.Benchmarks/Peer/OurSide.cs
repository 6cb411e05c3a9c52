using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using IcePipeline.Client.Commands;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>The hidden command by which the benchmark takes one of our turns in a fresh process.</summary>
internal static class OurSide
{
    private const string Name = "peer-turn";

    public static Verb Create()
    {
        var words = new Argument<string[]>("JOB");
        var verb = new Verb(Name, "One of our turns in 'peer'.", "") { words };
        verb.Hidden = true;
        return verb.Does(call => call.Answer(Run(call.Get(words)), []));
    }

    public static ProcessStartInfo Start(string job, params object[] args) =>
        new(ThisProgram.FileName, [typeof(OurSide).Assembly.Location, Name, "--json", job, .. args.Select(arg => $"{arg}")]);

    private static Answer Run(string[] words) => words switch
    {
        ["edges", var engine, var model, var folder, var warmFrames, var evidence] => EdgeRows.Ours(engine, model, folder, Number(warmFrames), evidence),
        ["overhead", var engine, var folder, var scratch, var turns] => OverheadRow.Ours(engine, folder, scratch, Number(turns)),
        ["latency", var store, var device, var folder, var scratch] => LatencyRows.OursAsync(store == "slow", device, folder, scratch).GetAwaiter().GetResult(),
        ["scoring", var folder, var stride] => ScoringRow.Ours(folder, Number(stride)),
        ["large", var file, var evidence] => LargeRow.Ours(file, evidence),
        ["training", var model, var steps] => TrainingRow.Ours(model, Number(steps)),
        _ => throw new CommandFailedException($"There is no job '{string.Join(' ', words)}'."),
    };

    private static int Number(string word) => int.Parse(word, CultureInfo.InvariantCulture);
}
