using System.Text.Json;
using System.Text.Json.Serialization;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Silo.Api.Access;
using IcePipeline.Silo.Api.Campaigns;
using IcePipeline.Silo.Api.Cluster;
using IcePipeline.Silo.Api.Corrections;
using IcePipeline.Silo.Api.Models;
using IcePipeline.Silo.Api.Results;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace IcePipeline.Silo.Api;

/// <summary>The HTTP API. A route, key or meaning under /api/v1 is never taken away.</summary>
internal static class ApiRoutes
{
    public const string Root = "/api/v1";

    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .AddSingleton<SharedCache>()
        .AddSingleton<ResultCache>()
        .AddSingleton<CorrectedTransects>()
        .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(options => Spell(options.SerializerOptions))
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) => Task.FromResult(Introduce(document))));

    public static void MapApi(this WebApplication web)
    {
        var api = web.MapGroup(Root);
        foreach (var status in new[] { 400, 401, 403, 404, 422, 429, 503 })
        {
            api.ProducesProblem(status);
        }

        SessionRoutes.Map(api);
        CampaignRoutes.Map(api);
        ReceivedRoutes.Map(api);
        ResultRoutes.Map(api);
        MapRoutes.Map(api);
        TransectRoutes.Map(api);
        CorrectionRoutes.Map(api);
        ReviewRoutes.Map(api);
        LearningRoutes.Map(api);
        DownloadRoutes.Map(api);
        ScheduleRoutes.Map(api);
        FolderRoutes.Map(api);
        ModelRoutes.Map(api);
        ClusterRoutes.Map(api);
        web.MapOpenApi($"{Root}/openapi.json");
    }

    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) => route.WithName(name).WithSummary(summary);

    // As in the commands' output, and strict in what it reads: a misspelt setting must not be passed over.
    private static void Spell(JsonSerializerOptions options)
    {
        (options.PropertyNamingPolicy, options.NumberHandling) = (Json.Compact.PropertyNamingPolicy, JsonNumberHandling.Strict);
        (options.UnmappedMemberHandling, options.RespectRequiredConstructorParameters, options.RespectNullableAnnotations) = (JsonUnmappedMemberHandling.Disallow, true, true);
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false));
    }

    private static OpenApiDocument Introduce(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo { Title = "IcePipeline", Version = ProgramVersion.Text, Description = "Submit campaigns of radar echograms, follow them, and read the layers that were traced." };
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "Needed if the silo was given a token." },
        };
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        return document;
    }
}
