using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Grains.Frame;
using IcePipeline.Storage;

namespace IcePipeline.Silo.Hosting;

/// <summary>The hidden command by which a silo starts the child that tries suspect frames.</summary>
internal static class TraceAloneCommand
{
    private const string Name = "trace-alone";

    public static LoneTracerCommand For(IStore store) => new(
        ThisProgram.FileName,
        [.. ThisProgram.Arguments, Name, store.Location, .. Locations.Confinement is { } roots ? roots.Writable.Concat(roots.ReadOnly) : []]);

    public static Verb Create()
    {
        var (store, roots) = (new Argument<string>("STORE"), new Argument<string[]>("ROOTS"));
        var verb = new Verb(Name, "Trace frames one at a time for a silo. It is not for use by hand.", $"icepipe {Name} STORE") { store, roots };
        verb.Hidden = true;
        return verb.Does(async call =>
        {
            Locations.Confinement = call.Get(roots) is [_, ..] readable ? new Roots([], readable) : null;
            await IsolatedTracerChild.ServeAsync(Locations.OpenStore(call.Get(store)), Console.In, Console.Out, call.Cancellation);
            return ExitCode.Done;
        });
    }
}
