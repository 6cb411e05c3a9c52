using IcePipeline.Silo.Serving;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Access;

internal static class SessionRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var session = api.MapGroup("/session").WithTags("Session");
        session.MapPost("", Begin).Named("SignIn", "Trade the bearer token for a cookie that lasts 12 hours. Only a browser needs this.");
        session.MapDelete("", End).Named("SignOut", "Remove the cookie.");
    }

    // A cookie must not be able to renew itself.
    private static NoContent Begin(HttpContext context, WebSettings settings)
    {
        if (settings.Token?.IsBorne(context.Request) == false)
        {
            throw new ProblemException(StatusCodes.Status401Unauthorized, "That is not the silo's token.");
        }

        settings.Token?.BeginSession(context);
        return TypedResults.NoContent();
    }

    private static NoContent End(HttpContext context)
    {
        AccessToken.EndSession(context);
        return TypedResults.NoContent();
    }
}
