openapi: 3.1.0
info:
  title: Glidecover
  description: 'Mean-variance investment and life-cover advice for members of defined-contribution pension plans.


    Rates and weights are fractions a year, so 2% is written 0.02. Rates are real and money is in today''s money.

    Unknown fields are refused. Errors are RFC 9457 problem documents. What is undefined is `null`.

    '
  license:
    name: Apache-2.0
    identifier: Apache-2.0
  version: 0.1.0
paths:
  /v1/advice:
    post:
      tags:
      - advice
      summary: Advise one member
      description: 'The optimal holdings, premium and cover, and the efficient frontier.


        With `rules`, the first request of its kind waits some seconds for a table to be solved.'
      operationId: advise_member
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AdviceRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Advice'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id001
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id001
        '413':
          description: The body is past a size limit, which the problem names.
          content: *id001
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id001
      security:
      - apiKey: []
  /v1/projections:
    post:
      tags:
      - studies
      summary: Project the expected path
      description: The closed form's expected balance, holdings, premium and cover by age, as amounts and proportions.
      operationId: project
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProjectionRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Projection'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id002
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id002
        '413':
          description: The body is past a size limit, which the problem names.
          content: *id002
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id002
      security:
      - apiKey: []
  /v1/studies/frontier:
    post:
      tags:
      - studies
      summary: Trace the frontier
      description: The efficient frontier alone. It needs no goal.
      operationId: trace_frontier
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FrontierRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FrontierStudy'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id003
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id003
        '413':
          description: The body is past a size limit, which the problem names.
          content: *id003
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id003
      security:
      - apiKey: []
  /v1/studies/frontier-surface:
    post:
      tags:
      - studies
      summary: Trace the frontier over one parameter
      description: The closed form's frontier at each value of one parameter, read at the same expected payouts.
      operationId: trace_frontier_surface
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SurfaceRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FrontierSurface'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id004
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id004
        '413':
          description: The body is past a size limit, which the problem names.
          content: *id004
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id004
      security:
      - apiKey: []
  /v1/studies/sensitivity:
    post:
      tags:
      - studies
      summary: Project over one parameter
      description: The projection at each value of one parameter, with all else held.
      operationId: study_sensitivity
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SensitivityRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Sensitivity'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id005
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id005
        '413':
          description: The body is past a size limit, which the problem names.
          content: *id005
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id005
      security:
      - apiKey: []
  /v1/studies/mortality-improvement:
    post:
      tags:
      - studies
      summary: Compare static with projected mortality
      description: Both hazards, both strategies and their differences, with and without `mortality.improvement`.
      operationId: study_mortality_improvement
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImprovementRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImprovementStudy'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id006
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id006
        '413':
          description: The body is past a size limit, which the problem names.
          content: *id006
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id006
      security:
      - apiKey: []
  /v1/jobs:
    get:
      tags:
      - jobs
      summary: List jobs, newest first
      operationId: list_jobs
      parameters:
      - name: status
        in: query
        required: false
        schema:
          anyOf:
          - $ref: '#/components/schemas/JobStatus'
          - type: 'null'
          description: Only the jobs in this state.
          title: Status
        description: Only the jobs in this state.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 500
          minimum: 1
          description: The most jobs on a page.
          default: 50
          title: Limit
        description: The most jobs on a page.
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The `next_cursor` of the page before.
          title: Cursor
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id007
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id007
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id007
      security:
      - apiKey: []
  /v1/jobs/{id}:
    get:
      tags:
      - jobs
      summary: Get a job, or wait for its end
      description: 'With `wait`, the answer comes as soon as the job ends. Check `status`: the time may run out
        first.'
      operationId: get_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
          title: Id
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 3600
          minimum: 0
          description: Seconds to wait for the job to end.
          default: 0
          title: Wait
        description: Seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id008
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id008
        '404':
          description: This tenant has no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id008
      security:
      - apiKey: []
    delete:
      tags:
      - jobs
      summary: Erase a job with its member data
      description: Stops the job if need be, and erases its request, its results and its Idempotency-Key.
      operationId: delete_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
          title: Id
        description: The job's id.
      responses:
        '204':
          description: Successful Response
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id009
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id009
        '404':
          description: This tenant has no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id009
      security:
      - apiKey: []
  /v1/jobs/{id}/cancel:
    post:
      tags:
      - jobs
      summary: Cancel a job
      description: Cancelling twice is harmless. A job that has succeeded or failed can no longer be cancelled.
      operationId: cancel_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
          title: Id
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: The API key is missing, unknown or revoked.
          content: &id010
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content: *id010
        '404':
          description: This tenant has no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: The resource's present state does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. `errors` names each field and the cause.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content: *id010
      security:
      - apiKey: []
  /healthz:
    get:
      tags:
      - operations
      summary: Check that the process is alive
      operationId: check_health
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
  /readyz:
    get:
      tags:
      - operations
      summary: Check that the service can take work
      description: Passes once the model is compiled and loaded, for as long as the database answers.
      operationId: check_readiness
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
components:
  schemas:
    Advice:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Member Id
        optimal:
          $ref: '#/components/schemas/Recommendation'
          description: The paper's closed form, which knows no limits.
        constrained:
          anyOf:
          - $ref: '#/components/schemas/Recommendation'
          - type: 'null'
          description: The best strategy inside `rules`. Null without them.
        frontier:
          $ref: '#/components/schemas/Frontier'
        valuation:
          $ref: '#/components/schemas/MemberValuation'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        assumptions:
          description: The request with every default filled in. Posting it gives this answer.
          $ref: '#/components/schemas/AdviceRequest'
        plan:
          anyOf:
          - type: string
          - type: 'null'
          title: Plan
          description: The stored plan used, if any.
        plan_version:
          anyOf:
          - type: integer
          - type: 'null'
          title: Plan Version
        model_version:
          type: string
          title: Model Version
      type: object
      required:
      - member_id
      - optimal
      - constrained
      - frontier
      - valuation
      - warnings
      - assumptions
      - plan
      - plan_version
      - model_version
      title: Advice
      description: The answer for one member. Money is in today's money.
    AdviceRequest:
      properties:
        goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
        market:
          anyOf:
          - $ref: '#/components/schemas/MarketAssumptions'
          - type: 'null'
        contributions:
          anyOf:
          - $ref: '#/components/schemas/ContributionAssumptions'
          - type: 'null'
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: 'Default: `us-pri-2012` with `mp-2020`.'
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: Adds the `constrained` answer. `{}` is no shorting, no borrowing, and cover at a fair price.
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
          - type: 'null'
          title: Drawdown Years
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Plan
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          title: Plan Version
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
      additionalProperties: false
      type: object
      required:
      - member
      title: AdviceRequest
      description: A member and the market's state.
      examples:
      - goal:
          expected_payout: 900000
        member:
          age: 41
          balance: 185000
          contribution_rate: 0.12
          id: M-1042
          retirement_age: 67
          salary: 95000
          sex: female
      - contributions:
          volatility: 0.2
        goal:
          expected_payout: 200
        member:
          age: 22
          annual_contribution: 1
          balance: 0
          retirement_age: 67
        mortality:
          table: us-male-2017
    ContributionAssumptions:
      properties:
        growth:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
          - type: 'null'
          title: Growth
          description: ξ1, a year. Default 0.02.
        growth_age_slope:
          anyOf:
          - type: number
            maximum: 0.02
            minimum: -0.02
          - type: 'null'
          title: Growth Age Slope
          description: 'ξ0: the change in yearly growth with each year of age, counted from birth. Default 0.'
        volatility:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
          - type: 'null'
          title: Volatility
          description: σC, a year. Default 0.03; the paper uses 0.2.
        bond_loading:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -1.0
          - type: 'null'
          title: Bond Loading
          description: 'ρCB: the loading on the rate shock. Default 0.'
        stock_loading:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -1.0
          - type: 'null'
          title: Stock Loading
          description: 'ρCS: the loading on the stock''s own shock. The two loadings'' squares sum to 1. Default:
            the positive root.'
      additionalProperties: false
      type: object
      title: ContributionAssumptions
      description: 'How contributions and salary grow: by `growth` + `growth_age_slope` × age a year, in real terms.'
    Frontier:
      properties:
        riskless_payout:
          type: number
          title: Riskless Payout
          description: The payout that can be had for certain.
        slope:
          type: number
          title: Slope
        points:
          items:
            $ref: '#/components/schemas/FrontierPoint'
          type: array
          title: Points
      type: object
      required:
      - riskless_payout
      - slope
      - points
      title: Frontier
      description: 'The efficient frontier: expected payout = `riskless_payout` + `slope` × standard deviation.'
    FrontierPoint:
      properties:
        payout_sd:
          type: number
          title: Payout Sd
        expected_payout:
          type: number
          title: Expected Payout
      type: object
      required:
      - payout_sd
      - expected_payout
      title: FrontierPoint
      description: The least standard deviation that gives this expected payout.
    FrontierRequest:
      properties:
        goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
        market:
          anyOf:
          - $ref: '#/components/schemas/MarketAssumptions'
          - type: 'null'
        contributions:
          anyOf:
          - $ref: '#/components/schemas/ContributionAssumptions'
          - type: 'null'
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: 'Default: `us-pri-2012` with `mp-2020`.'
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: Adds the `constrained` answer. `{}` is no shorting, no borrowing, and cover at a fair price.
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
          - type: 'null'
          title: Drawdown Years
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Plan
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          title: Plan Version
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points:
          type: integer
          maximum: 1001.0
          minimum: 2.0
          title: Points
          description: How many points of the closed form's frontier to give.
          default: 21
      additionalProperties: false
      type: object
      required:
      - member
      title: FrontierRequest
      description: An advice request whose goal may be left out. A goal only sets how far the points run.
      examples:
      - contributions:
          volatility: 0.2
        goal:
          expected_payout: 200
        member:
          age: 22
          annual_contribution: 1
          balance: 0
          retirement_age: 67
        mortality:
          table: us-male-2017
    FrontierStudy:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Member Id
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
          title: Model Version
        frontier:
          $ref: '#/components/schemas/Frontier'
      type: object
      required:
      - member_id
      - warnings
      - assumptions
      - model_version
      - frontier
      title: FrontierStudy
      description: The efficient frontier alone.
    FrontierSurface:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Member Id
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
          title: Model Version
        parameter:
          $ref: '#/components/schemas/Parameter'
        expected_payouts:
          items:
            type: number
          type: array
          title: Expected Payouts
        lines:
          items:
            $ref: '#/components/schemas/SurfaceLine'
          type: array
          title: Lines
      type: object
      required:
      - member_id
      - warnings
      - assumptions
      - model_version
      - parameter
      - expected_payouts
      - lines
      title: FrontierSurface
      description: The closed form's frontier over one parameter.
    Goal:
      properties:
        expected_payout:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Expected Payout
          description: 'K: the mean payout, at retirement or earlier death, in today''s money. It starts a new plan.'
        replacement_ratio:
          anyOf:
          - type: number
            maximum: 3.0
            minimum: 0.0
          - type: 'null'
          title: Replacement Ratio
          description: Retirement income as a fraction of final salary. It needs `member.salary`.
        aspiration:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Aspiration
          description: 'To stay on an earlier plan: the `aspiration` of the answer being followed, indexed for inflation
            since.'
      additionalProperties: false
      type: object
      title: Goal
      description: What the member aims for. Give exactly one field.
    GompertzMakehamLaw:
      properties:
        polynomial:
          items:
            type: number
          type: array
          maxItems: 8
          title: Polynomial
          description: An empty list drops the term.
          examples:
          - - 0.00022
        exponent:
          items:
            type: number
          type: array
          maxItems: 8
          title: Exponent
          description: An empty list drops the term.
          examples:
          - - -10.25
            - 0.1169
        origin_age:
          type: number
          maximum: 120.0
          minimum: 0.0
          title: Origin Age
          description: In years.
          default: 22.0
        first_age:
          type: integer
          maximum: 130.0
          minimum: 0.0
          title: First Age
          description: The youngest age at which the law holds. Younger members are refused.
          default: 0
        last_age:
          type: integer
          maximum: 130.0
          minimum: 0.0
          title: Last Age
          description: The oldest age at which the law holds. Later retirement is refused.
          default: 130
      additionalProperties: false
      type: object
      required:
      - polynomial
      - exponent
      title: GompertzMakehamLaw
      description: μ(x) = Σ polynomial[i]·(x − origin_age)^i + exp(Σ exponent[i]·(x − origin_age)^i), a year.
    Health:
      properties:
        status:
          type: string
          const: ok
          title: Status
          default: ok
      type: object
      required:
      - status
      title: Health
      description: A passed check.
    Holdings:
      properties:
        bond:
          type: number
          title: Bond
        stock:
          type: number
          title: Stock
        cash:
          type: number
          title: Cash
      type: object
      required:
      - bond
      - stock
      - cash
      title: Holdings
      description: The balance, split three ways. A negative figure is a short position or a loan.
    ImprovementRequest:
      properties:
        goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
        market:
          anyOf:
          - $ref: '#/components/schemas/MarketAssumptions'
          - type: 'null'
        contributions:
          anyOf:
          - $ref: '#/components/schemas/ContributionAssumptions'
          - type: 'null'
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: 'Default: `us-pri-2012` with `mp-2020`.'
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: Adds the `constrained` answer. `{}` is no shorting, no borrowing, and cover at a fair price.
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
          - type: 'null'
          title: Drawdown Years
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Plan
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          title: Plan Version
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points_per_year:
          type: integer
          maximum: 52.0
          minimum: 1.0
          title: Points Per Year
          description: 1 reports today, each birthday and retirement.
          default: 1
      additionalProperties: false
      type: object
      required:
      - member
      title: ImprovementRequest
      description: A projection whose mortality improves.
      examples:
      - as_of: '2017-07-01'
        contributions:
          volatility: 0.2
        goal:
          expected_payout: 200
        member:
          age: 22
          annual_contribution: 1
          balance: 0
          retirement_age: 67
        mortality:
          improvement: mp-2020
          table: us-male-2017
    ImprovementStudy:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Member Id
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
          title: Model Version
        static:
          $ref: '#/components/schemas/MortalityScenario'
          description: Mortality held at its base year.
        projected:
          $ref: '#/components/schemas/MortalityScenario'
          description: Mortality that improves along the member's cohort.
        difference:
          $ref: '#/components/schemas/MortalityDifference'
      type: object
      required:
      - member_id
      - warnings
      - assumptions
      - model_version
      - static
      - projected
      - difference
      title: ImprovementStudy
      description: Static against projected mortality, for the same goal.
    Job:
      properties:
        id:
          type: string
          title: Id
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        kind:
          type: string
          title: Kind
          description: '`simulation`, `comparison` or `census`. Later releases may add kinds.'
          examples:
          - simulation
        status:
          $ref: '#/components/schemas/JobStatus'
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Progress
          description: The fraction of its chunks that are done.
          examples:
          - 0.4
        result_url:
          type: string
          title: Result Url
          description: The path of its result, which answers 409 until the job has succeeded.
          examples:
          - /v1/simulations/0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
          description: Why it failed.
        created_at:
          type: string
          format: date-time
          title: Created At
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Started At
        ended_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Ended At
      type: object
      required:
      - id
      - kind
      - status
      - progress
      - result_url
      - error
      - created_at
      - started_at
      - ended_at
      title: Job
      description: Work that runs in the background.
    JobPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Job'
          type: array
          title: Items
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
          description: Send it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      title: JobPage
      description: A page of jobs, newest first.
    JobStatus:
      type: string
      enum:
      - queued
      - running
      - succeeded
      - failed
      - cancelled
      title: JobStatus
      description: A job is queued, then running, and ends in one of the other three.
    MarketAssumptions:
      properties:
        short_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
          - type: 'null'
          title: Short Rate
          description: 'r0: today''s real short rate. Default 0.02.'
        mean_reversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
          - type: 'null'
          title: Mean Reversion
          description: 'κ: how fast the short rate returns to `long_run_rate`, a year. Default 0.5.'
        long_run_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
          - type: 'null'
          title: Long Run Rate
          description: 'r̄: the real rate that the short rate returns to. Default 0.02.'
        rate_volatility:
          anyOf:
          - type: number
            maximum: 0.2
            minimum: 0.0
          - type: 'null'
          title: Rate Volatility
          description: σr, a year. Default 0.02.
        bond_maturity:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
          - type: 'null'
          title: Bond Maturity
          description: 'τB: the rolling zero-coupon bond''s term in years. Default 10.'
        stock_volatility:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
          - type: 'null'
          title: Stock Volatility
          description: σS, a year. Default 0.2.
        stock_bond_correlation:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -1.0
          - type: 'null'
          title: Stock Bond Correlation
          description: ρSB, strictly between -1 and 1. Default 0.
        rate_risk_price:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: -2.0
          - type: 'null'
          title: Rate Risk Price
          description: 'λr: the bond''s Sharpe ratio. Default 0.'
        stock_risk_price:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: -2.0
          - type: 'null'
          title: Stock Risk Price
          description: 'λS: the Sharpe ratio of the stock''s own risk. Default 0.2.'
        inflation:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
          - type: 'null'
          title: Inflation
          description: Subtracted from `short_rate`, `long_run_rate` and `contributions.growth`, if those are nominal.
            Default 0.
      additionalProperties: false
      type: object
      title: MarketAssumptions
      description: The market. Rates are real, continuously compounded fractions a year. Defaults are the paper's.
    MeanAmounts:
      properties:
        age:
          items:
            type: number
          type: array
          title: Age
        balance:
          items:
            type: number
          type: array
          title: Balance
        bond:
          items:
            type: number
          type: array
          title: Bond
        stock:
          items:
            type: number
          type: array
          title: Stock
        cash:
          items:
            type: number
          type: array
          title: Cash
        premium:
          items:
            type: number
          type: array
          title: Premium
          description: A year.
        cover:
          items:
            type: number
          type: array
          title: Cover
        death_benefit:
          items:
            type: number
          type: array
          title: Death Benefit
        contribution:
          items:
            type: number
          type: array
          title: Contribution
          description: A year.
      type: object
      required:
      - age
      - balance
      - bond
      - stock
      - cash
      - premium
      - cover
      - death_benefit
      - contribution
      title: MeanAmounts
      description: Exact means for a member who is alive at each age, in money.
    MeanProportions:
      properties:
        bond:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Bond
        stock:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Stock
        cash:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Cash
        premium:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Premium
        cover:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Cover
      type: object
      required:
      - bond
      - stock
      - cash
      - premium
      - cover
      title: MeanProportions
      description: Each mean over the mean balance, at the ages of `by_age`. Null where that balance is not above
        0.
    Member:
      properties:
        id:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Id
          description: Your own reference, returned as `member_id`.
        age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
          - type: 'null'
          title: Age
          description: Exact age in years at `as_of`. Give this or `birth_date`.
        birth_date:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Birth Date
        retirement_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
          - type: 'null'
          title: Retirement Age
          description: 'In years. Default: from `member_defaults`.'
        sex:
          anyOf:
          - type: string
            enum:
            - male
            - female
            - unspecified
          - type: 'null'
          title: Sex
          description: Default `unspecified`, an even blend of male and female mortality.
        balance:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Balance
          description: The account's balance today.
        annual_contribution:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Annual Contribution
          description: Everything paid in a year, by employer and member. Give this, or `salary` and `contribution_rate`.
        salary:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Salary
          description: A year's pay. With it, answers give retirement income and the replacement ratio.
        contribution_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
          - type: 'null'
          title: Contribution Rate
          description: 'Contributions as a fraction of salary: 12% is 0.12.'
      additionalProperties: false
      type: object
      required:
      - balance
      title: Member
      description: One member. Money is in today's money, in any one currency.
    MemberDefaults:
      properties:
        retirement_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
          - type: 'null'
          title: Retirement Age
          description: In years. Default 67.
        contribution_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
          - type: 'null'
          title: Contribution Rate
          description: A fraction of salary, for a member who gives only a salary. It has no default.
      additionalProperties: false
      type: object
      title: MemberDefaults
      description: What holds for a member who does not say.
    MemberValuation:
      properties:
        age:
          type: number
          title: Age
          description: Exact age at `as_of`, in years.
        annual_contribution:
          type: number
          title: Annual Contribution
          description: C.
        human_capital:
          type: number
          title: Human Capital
          description: 'C·H: the present value of future contributions.'
        effective_wealth:
          type: number
          title: Effective Wealth
          description: The balance plus human capital.
        a:
          type: number
          title: A
          description: 'A: the price of 1 paid at death or retirement.'
        b:
          type: number
          title: B
          description: 'B: the price of the pricing kernel, paid at death or retirement.'
        h:
          type: number
          title: H
          description: 'H: the present value of a contribution of 1 a year.'
        da_dr:
          type: number
          title: Da Dr
          description: ∂A/∂r.
        db_dr:
          type: number
          title: Db Dr
          description: ∂B/∂r.
        dh_dr:
          type: number
          title: Dh Dr
          description: ∂H/∂r.
        lambda1:
          type: number
          title: Lambda1
          description: λ1, the multiplier of the goal.
        lambda2:
          type: number
          title: Lambda2
          description: λ2, the multiplier of the budget.
        force_of_mortality:
          type: number
          title: Force Of Mortality
          description: μ at the member's age, a year.
      type: object
      required:
      - age
      - annual_contribution
      - human_capital
      - effective_wealth
      - a
      - b
      - h
      - da_dr
      - db_dr
      - dh_dr
      - lambda1
      - lambda2
      - force_of_mortality
      title: MemberValuation
      description: The closed form's parts, enough to check an answer by hand.
    MortalityDifference:
      properties:
        by_age:
          $ref: '#/components/schemas/MeanAmounts'
        proportions:
          $ref: '#/components/schemas/MeanProportions'
        force_of_mortality:
          items:
            type: number
          type: array
          title: Force Of Mortality
        human_capital:
          type: number
          title: Human Capital
        payout_sd:
          type: number
          title: Payout Sd
      type: object
      required:
      - by_age
      - proportions
      - force_of_mortality
      - human_capital
      - payout_sd
      title: MortalityDifference
      description: Projected less static, at the same ages. `by_age.age` holds those ages.
    MortalityScenario:
      properties:
        optimal:
          $ref: '#/components/schemas/Recommendation'
        by_age:
          $ref: '#/components/schemas/MeanAmounts'
        proportions:
          $ref: '#/components/schemas/MeanProportions'
        force_of_mortality:
          items:
            type: number
          type: array
          title: Force Of Mortality
          description: μ a year, at the ages of `by_age`.
        human_capital:
          type: number
          title: Human Capital
          description: Today's value of future contributions.
      type: object
      required:
      - optimal
      - by_age
      - proportions
      - force_of_mortality
      - human_capital
      title: MortalityScenario
      description: The projection under one view of mortality.
    MortalitySpec:
      properties:
        table:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Table
          description: '`us-male-2017`, `us-pri-2012`, `us-pub-2010`, `au-alt-2005-07`, `soa-ID` or an upload''s
            id.'
          examples:
          - us-pri-2012
        female_table:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Female Table
          description: The table for women, where `table` is for men alone. Members of unspecified sex get the even
            blend.
          examples:
          - null
        gompertz_makeham:
          anyOf:
          - $ref: '#/components/schemas/GompertzMakehamLaw'
          - type: 'null'
        improvement:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: number
            maximum: 0.1
            minimum: -0.1
          - type: 'null'
          title: Improvement
          description: '`mp-2020`, `au-100-year`, `soa-ID`, an upload''s id, or a flat yearly fall as a fraction.
            Default none.'
          examples:
          - mp-2020
        female_improvement:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: number
            maximum: 0.1
            minimum: -0.1
          - type: 'null'
          title: Female Improvement
          description: The same for women, where `improvement` is for men alone.
          examples:
          - null
        base_year:
          anyOf:
          - type: integer
            maximum: 2400.0
            minimum: 1600.0
          - type: 'null'
          title: Base Year
          description: 'The calendar year that the rates describe. Improvement starts in the next. Default: the
            table''s own.'
          examples:
          - 2012
        period_year:
          anyOf:
          - type: integer
            maximum: 2400.0
            minimum: 1600.0
          - type: 'null'
          title: Period Year
          description: Read this one year of a table by age and calendar year, and not each member's cohort diagonal.
          examples:
          - null
        multiplier:
          anyOf:
          - type: number
            maximum: 10.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Multiplier
          description: 'Scales q for a table and the force for a law: 85% of the table is 0.85. Default 1.'
          examples:
          - 1.0
      additionalProperties: false
      type: object
      title: MortalitySpec
      description: A table or a law, with optional cohort improvement. Left out, it is `us-pri-2012` with `mp-2020`.
    Notice:
      properties:
        code:
          type: string
          title: Code
          description: Stable, for programs. Later releases may add codes.
          examples:
          - borrows_or_shorts
        message:
          type: string
          title: Message
          description: For people. Its wording may change.
      type: object
      required:
      - code
      - message
      title: Notice
      description: Something to know before acting on an answer.
    Parameter:
      type: string
      enum:
      - goal.expected_payout
      - goal.replacement_ratio
      - goal.aspiration
      - market.short_rate
      - market.mean_reversion
      - market.long_run_rate
      - market.rate_volatility
      - market.bond_maturity
      - market.stock_volatility
      - market.stock_bond_correlation
      - market.rate_risk_price
      - market.stock_risk_price
      - market.inflation
      - contributions.growth
      - contributions.growth_age_slope
      - contributions.volatility
      - contributions.bond_loading
      - contributions.stock_loading
      - member.age
      - member.retirement_age
      - member.balance
      - member.annual_contribution
      - member.salary
      - member.contribution_rate
      - mortality.multiplier
      - mortality.improvement
      - drawdown_years
      title: Parameter
      description: A field of the advice request, by its dotted name.
    Projection:
      properties:
        optimal:
          $ref: '#/components/schemas/Recommendation'
        by_age:
          $ref: '#/components/schemas/MeanAmounts'
        proportions:
          $ref: '#/components/schemas/MeanProportions'
        member_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Member Id
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
          title: Model Version
      type: object
      required:
      - optimal
      - by_age
      - proportions
      - member_id
      - warnings
      - assumptions
      - model_version
      title: Projection
      description: The closed form's expected course to retirement.
    ProjectionRequest:
      properties:
        goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
        market:
          anyOf:
          - $ref: '#/components/schemas/MarketAssumptions'
          - type: 'null'
        contributions:
          anyOf:
          - $ref: '#/components/schemas/ContributionAssumptions'
          - type: 'null'
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: 'Default: `us-pri-2012` with `mp-2020`.'
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: Adds the `constrained` answer. `{}` is no shorting, no borrowing, and cover at a fair price.
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
          - type: 'null'
          title: Drawdown Years
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Plan
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          title: Plan Version
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points_per_year:
          type: integer
          maximum: 52.0
          minimum: 1.0
          title: Points Per Year
          description: 1 reports today, each birthday and retirement.
          default: 1
      additionalProperties: false
      type: object
      required:
      - member
      title: ProjectionRequest
      description: An advice request, and how finely to report its path.
      examples:
      - contributions:
          volatility: 0.2
        goal:
          expected_payout: 200
        member:
          age: 22
          annual_contribution: 1
          balance: 0
          retirement_age: 67
        mortality:
          table: us-male-2017
    Recommendation:
      properties:
        allocation:
          $ref: '#/components/schemas/Holdings'
          description: π*, in money.
        weights:
          anyOf:
          - $ref: '#/components/schemas/Holdings'
          - type: 'null'
          description: The allocation as fractions of the balance. For `optimal`, null at a zero balance.
        premium:
          type: number
          title: Premium
          description: 'I*: the life-insurance premium, in money a year.'
        cover:
          type: number
          title: Cover
          description: The sum insured.
        death_benefit:
          type: number
          title: Death Benefit
          description: 'M*: the balance plus the cover.'
        expected_payout:
          type: number
          title: Expected Payout
          description: The mean of what the account pays at retirement, or at earlier death.
        payout_sd:
          type: number
          title: Payout Sd
          description: That payout's standard deviation.
        aspiration:
          type: number
          title: Aspiration
          description: γ = λ1/2, the payout that the strategy steers towards. Send it back as the goal to stay on
            this plan.
        retirement_income:
          anyOf:
          - type: number
          - type: 'null'
          title: Retirement Income
          description: The expected payout spread over `drawdown_years`, in money a year. Null without a salary.
        replacement_ratio:
          anyOf:
          - type: number
          - type: 'null'
          title: Replacement Ratio
          description: Retirement income over expected final salary. Null without a salary.
      type: object
      required:
      - allocation
      - weights
      - premium
      - cover
      - death_benefit
      - expected_payout
      - payout_sd
      - aspiration
      - retirement_income
      - replacement_ratio
      title: Recommendation
      description: What to hold and insure today, and the payout that following the strategy leads to.
    Rules:
      properties: {}
      additionalProperties: false
      type: object
      title: Rules
      description: A plan's limits and prices.
    Sensitivity:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
          title: Member Id
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
          title: Model Version
        parameter:
          $ref: '#/components/schemas/Parameter'
        runs:
          items:
            $ref: '#/components/schemas/SensitivityRun'
          type: array
          title: Runs
      type: object
      required:
      - member_id
      - warnings
      - assumptions
      - model_version
      - parameter
      - runs
      title: Sensitivity
      description: How the projection moves with one parameter.
    SensitivityRequest:
      properties:
        goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
        market:
          anyOf:
          - $ref: '#/components/schemas/MarketAssumptions'
          - type: 'null'
        contributions:
          anyOf:
          - $ref: '#/components/schemas/ContributionAssumptions'
          - type: 'null'
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: 'Default: `us-pri-2012` with `mp-2020`.'
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: Adds the `constrained` answer. `{}` is no shorting, no borrowing, and cover at a fair price.
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
          - type: 'null'
          title: Drawdown Years
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Plan
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          title: Plan Version
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points_per_year:
          type: integer
          maximum: 52.0
          minimum: 1.0
          title: Points Per Year
          description: 1 reports today, each birthday and retirement.
          default: 1
        vary:
          $ref: '#/components/schemas/Variation'
      additionalProperties: false
      type: object
      required:
      - member
      - vary
      title: SensitivityRequest
      description: A projection, repeated over the values of one parameter.
      examples:
      - contributions:
          volatility: 0.2
        goal:
          expected_payout: 200
        member:
          age: 22
          annual_contribution: 1
          balance: 0
          retirement_age: 67
        mortality:
          table: us-male-2017
        vary:
          parameter: market.rate_risk_price
          values:
          - 0
          - 0.02
          - 0.1
    SensitivityRun:
      properties:
        optimal:
          $ref: '#/components/schemas/Recommendation'
        by_age:
          $ref: '#/components/schemas/MeanAmounts'
        proportions:
          $ref: '#/components/schemas/MeanProportions'
        value:
          type: number
          title: Value
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - optimal
      - by_age
      - proportions
      - value
      - warnings
      title: SensitivityRun
      description: The projection at one value of the parameter.
    SurfaceLine:
      properties:
        value:
          type: number
          title: Value
        riskless_payout:
          type: number
          title: Riskless Payout
        slope:
          type: number
          title: Slope
        payout_sd:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Payout Sd
          description: The least standard deviation that expects each of `expected_payouts` or more. Null if none
            can.
      type: object
      required:
      - value
      - riskless_payout
      - slope
      - payout_sd
      title: SurfaceLine
      description: The frontier at one value of the parameter.
    SurfaceRequest:
      properties:
        goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
        market:
          anyOf:
          - $ref: '#/components/schemas/MarketAssumptions'
          - type: 'null'
        contributions:
          anyOf:
          - $ref: '#/components/schemas/ContributionAssumptions'
          - type: 'null'
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: 'Default: `us-pri-2012` with `mp-2020`.'
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: Adds the `constrained` answer. `{}` is no shorting, no borrowing, and cover at a fair price.
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
          - type: 'null'
          title: Drawdown Years
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: As Of
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Plan
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          title: Plan Version
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        vary:
          $ref: '#/components/schemas/Variation'
        expected_payouts:
          anyOf:
          - items:
              type: number
              maximum: 1000000000000.0
              minimum: 0.0
              exclusiveMinimum: 0.0
            type: array
            minItems: 1
          - type: 'null'
          title: Expected Payouts
          description: 'The payouts at which to read each frontier. Default: 21, spanning the request''s own frontier.'
      additionalProperties: false
      type: object
      required:
      - member
      - vary
      title: SurfaceRequest
      description: The frontier, repeated over the values of one parameter. The goal may be left out.
      examples:
      - contributions:
          volatility: 0.2
        goal:
          expected_payout: 200
        member:
          age: 22
          annual_contribution: 1
          balance: 0
          retirement_age: 67
        mortality:
          table: us-male-2017
        vary:
          parameter: market.stock_risk_price
          values:
          - 0.1
          - 0.2
          - 0.3
    Variation:
      properties:
        parameter:
          $ref: '#/components/schemas/Parameter'
        values:
          items:
            type: number
          type: array
          minItems: 1
          title: Values
      additionalProperties: false
      type: object
      required:
      - parameter
      - values
      title: Variation
      description: One parameter and the values to try for it, in that parameter's own units.
    FieldError:
      description: One thing wrong with a request.
      properties:
        field:
          description: The dotted name of the field, parameter or header.
          examples:
          - market.short_rate
          title: Field
          type: string
        message:
          description: The cause, and what to do about it.
          title: Message
          type: string
      required:
      - field
      - message
      title: FieldError
      type: object
    ProblemDetails:
      description: An RFC 9457 problem document.
      properties:
        type:
          default: about:blank
          title: Type
          type: string
        title:
          title: Title
          type: string
        status:
          title: Status
          type: integer
        detail:
          title: Detail
          type: string
        errors:
          description: Each bad field. A 422 has at least one.
          items:
            $ref: '#/components/schemas/FieldError'
          title: Errors
          type: array
      required:
      - type
      - title
      - status
      - detail
      - errors
      title: ProblemDetails
      type: object
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: From `glidecover keys create TENANT`. The local default server needs none.
