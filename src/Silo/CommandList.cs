using System.CommandLine;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.GarbageCollection;
using IcePipeline.Client.Models;
using IcePipeline.Client.Schedules;
using IcePipeline.Client.Scoring;
using IcePipeline.Client.Training;
using IcePipeline.Silo.Doctor;
using IcePipeline.Silo.Hosting;
using IcePipeline.Silo.Serving;

namespace IcePipeline.Silo;

/// <summary>The program's commands, in the order of its help. Each is one file that makes a <see cref="Verb"/>.</summary>
internal static class CommandList
{
    public static IEnumerable<Command> Create() =>
    [
        DemoCommand.Create(EmbeddedSilo.StartAsync),
        RunCommand.Create(EmbeddedSilo.StartAsync),
        StatusCommand.Create(),
        CancelCommand.Create(),
        RetryCommand.Create(EmbeddedSilo.StartAsync),
        RemakeCommand.Create(EmbeddedSilo.StartAsync),
        InspectCommand.Create(),
        EvaluateCommand.Create(),
        SimulateCommand.Create(),
        LearnCommand.Create(EmbeddedSilo.StartForTrainingAsync),
        TrainCommand.Create(EmbeddedSilo.StartForTrainingAsync),
        StudyCommand.Create(EmbeddedSilo.StartForTrainingAsync),
        ModelsCommand.Create(EmbeddedSilo.StartAsync),
        ScheduleCommand.Create(EmbeddedSilo.StartAsync),
        GcCommand.Create(),
        ServeCommand.Create(),
        CertificatesCommand.Create(),
        DoctorCommand.Create(),
        TraceAloneCommand.Create(),
    ];
}
