using System.CommandLine;

namespace IcePipeline.Client.Commands;

/// <summary>A command of the program. It has an example in its help, and takes <c>--json</c>.</summary>
internal sealed class Verb(string name, string description, string example) : Command(name, description)
{
    public string Example { get; } = example;

    /// <summary>How long it may take to end after Ctrl-C or SIGTERM.</summary>
    public TimeSpan TimeToStop { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>Sets what the command does. The action returns an <see cref="ExitCode"/>.</summary>
    public Verb Does(Func<Invocation, Task<int>> action)
    {
        SetAction(async (parsed, cancellation) =>
        {
            await using var call = new Invocation(parsed, cancellation);
            return await action(call);
        });
        return this;
    }

    /// <summary>Sets an action that blocks. It gets a thread of its own, so that Ctrl-C is still heard.</summary>
    public Verb Does(Func<Invocation, int> action) => Does(invocation =>
        Task.Factory.StartNew(() => action(invocation), invocation.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default));
}
