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
  version: 0.3.0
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/advice/batch:
    post:
      tags:
      - advice
      summary: Advise up to 1,000 members
      description: Each member gets the answer of `/v1/advice`, or its errors. Only a fault in what they share is
        a 422.
      operationId: advise_batch
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BatchAdvice'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/incomes:
    post:
      tags:
      - advice
      summary: Turn a balance into income, and advise a retiree
      description: 'The account''s drawdown, the state pension and their total, as a level income and as a life
        annuity.


        With a `lifetime` block it also says what to draw this year and what to hold, and what that is worth.'
      operationId: get_incomes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IncomeRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incomes'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/simulations:
    post:
      tags:
      - simulations
      summary: Start a simulation
      description: Simulate the market, contributions, death and an account that follows one strategy.
      operationId: create_simulation
      parameters:
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          description: Any unique text. A retry with the same key and request gets the same job.
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[ -~]+$
        description: Any unique text. A retry with the same key and request gets the same job.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SimulationRequest'
      responses:
        '202':
          description: The job. For a repeated Idempotency-Key, the job that the first request started.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          headers:
            Location:
              description: The job's path.
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/simulations/{id}/result:
    get:
      tags:
      - simulations
      summary: Read a simulation's result
      description: The payout's distribution, and the account by age.
      operationId: get_simulation_result
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SimulationResult'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/comparisons:
    post:
      tags:
      - simulations
      summary: Start a comparison
      description: Simulate the constrained strategy, the plan's glide path and the closed form on the same random
        numbers.
      operationId: create_comparison
      parameters:
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          description: Any unique text. A retry with the same key and request gets the same job.
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[ -~]+$
        description: Any unique text. A retry with the same key and request gets the same job.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ComparisonRequest'
      responses:
        '202':
          description: The job. For a repeated Idempotency-Key, the job that the first request started.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          headers:
            Location:
              description: The job's path.
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/comparisons/{id}/result:
    get:
      tags:
      - simulations
      summary: Read a comparison's result
      description: Each strategy's outcome, and where the constrained strategy wins and loses against the glide
        path.
      operationId: get_comparison_result
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ComparisonResult'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/retiree-simulations:
    post:
      tags:
      - simulations
      summary: Start a retiree's simulation
      description: Follow the advice and the default to the end of life, in the model's market, on history or under
        stress.
      operationId: create_retiree_simulation
      parameters:
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          description: Any unique text. A retry with the same key and request gets the same job.
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[ -~]+$
        description: Any unique text. A retry with the same key and request gets the same job.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RetireeSimulationRequest'
      responses:
        '202':
          description: The job. For a repeated Idempotency-Key, the job that the first request started.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          headers:
            Location:
              description: The job's path.
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/retiree-simulations/{id}/result:
    get:
      tags:
      - simulations
      summary: Read a retiree's simulation
      description: Equivalent income, income by age, the estate and the chance of a cut, under the advice and under
        the default.
      operationId: get_retiree_simulation_result
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RetireeSimulationResult'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          description: Only the jobs in this state.
          $ref: '#/components/schemas/JobStatus'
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
        description: The most jobs on a page.
      - name: cursor
        in: query
        required: false
        schema:
          description: The `next_cursor` of the page before.
          type: string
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          format: double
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
        description: The job's id.
      responses:
        '204':
          description: Successful Response
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/mortality/tables:
    get:
      tags:
      - mortality
      summary: List or search the named tables and the SOA's library
      description: Named tables and scales come first. A library file that cannot be used is listed with its `refusal`.
      operationId: list_mortality_tables
      parameters:
      - name: search
        in: query
        required: false
        schema:
          type: string
          maxLength: 200
          description: Words that the id, name, description or keywords must all hold.
          default: ''
        description: Words that the id, name, description or keywords must all hold.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 200
          minimum: 1
          description: The most tables on a page.
          default: 50
        description: The most tables on a page.
      - name: cursor
        in: query
        required: false
        schema:
          description: The `next_cursor` of the page before.
          type: string
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MortalityTablePage'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/mortality/tables/{id}:
    get:
      tags:
      - mortality
      summary: Show a table or scale
      description: Its source, and its rates, survival and life expectancy by sex, with no improvement.
      operationId: get_mortality_table
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: A name, `soa-ID` or an upload's id.
          examples:
          - us-pri-2012
        description: A name, `soa-ID` or an upload's id.
      - name: year
        in: query
        required: false
        schema:
          description: 'For a table or scale by year. Default: its last.'
          type: integer
          maximum: 2400
          minimum: 1600
        description: 'For a table or scale by year. Default: its last.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MortalityTable'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/mortality/rates:
    post:
      tags:
      - mortality
      summary: Show the rates that a mortality block gives a cohort
      description: 'After improvement, the multiplier and any blend: what advice for such a member would use.'
      operationId: get_mortality_rates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MortalityRatesRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MortalityRates'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/mortality/uploads:
    post:
      tags:
      - mortality
      summary: Upload a table, a scale, or deaths and exposures
      description: It never changes, and is used by its `id`. Check `description` and `sexes` for how it was read.
      operationId: upload_mortality
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/MortalityUpload'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MortalityTableSummary'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
    get:
      tags:
      - mortality
      summary: List uploads, newest first
      operationId: list_mortality_uploads
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 200
          minimum: 1
          description: The most tables on a page.
          default: 50
        description: The most tables on a page.
      - name: cursor
        in: query
        required: false
        schema:
          description: The `next_cursor` of the page before.
          type: string
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MortalityTablePage'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/mortality/uploads/{id}:
    delete:
      tags:
      - mortality
      summary: Delete an upload
      description: Refused while any version of a plan, or an unfinished job, uses it. The results of finished jobs
        stay.
      operationId: delete_mortality_upload
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: From the upload's answer.
        description: From the upload's answer.
      responses:
        '204':
          description: Successful Response
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/mortality/fits:
    post:
      tags:
      - mortality
      summary: Graduate a Gompertz-Makeham law
      description: Fits GM(s1, s2) for s1 of 1 to 3 and s2 of 1 to 4 by Poisson maximum likelihood, and chooses
        one.
      operationId: fit_mortality
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FitRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MortalityFit'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/histories:
    post:
      tags:
      - histories
      summary: Upload a history of returns, yields or prices
      description: It never changes, and is used by its `id`. Check `series` and `warnings` for how it was read.
      operationId: upload_history
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/HistoryUpload'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistorySummary'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
    get:
      tags:
      - histories
      summary: List histories, newest first
      operationId: list_histories
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 200
          minimum: 1
          description: The most histories on a page.
          default: 50
        description: The most histories on a page.
      - name: cursor
        in: query
        required: false
        schema:
          description: The `next_cursor` of the page before.
          type: string
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistoryPage'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/histories/{id}:
    get:
      tags:
      - histories
      summary: Show a history, with its figures
      operationId: get_history
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: From the upload's answer.
        description: From the upload's answer.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistoryInFull'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
    delete:
      tags:
      - histories
      summary: Delete a history
      description: Refused while an unfinished job uses it. The results of finished jobs stay.
      operationId: delete_history
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: From the upload's answer.
        description: From the upload's answer.
      responses:
        '204':
          description: Successful Response
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/calibrations:
    post:
      tags:
      - histories
      summary: Fit the market to a history
      description: Gives every field of `market`, with standard errors. Nothing is stored.
      operationId: calibrate_market
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CalibrationRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Calibration'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/presets:
    get:
      tags:
      - rules
      summary: List the presets
      description: What each value of `rules.preset` supplies, and where its figures come from.
      operationId: list_presets
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PresetList'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/plans/{name}:
    put:
      tags:
      - plans
      summary: Create a plan, or store its next version
      description: The version keeps today's presets and defaults, so it gives the same answers after they change.
      operationId: put_plan
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$
          description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
          examples:
          - acme
        description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
      - name: If-Match
        in: header
        required: false
        schema:
          description: The ETag of the version being changed. Leave it out to create.
          type: string
        description: The ETag of the version being changed. Leave it out to create.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Assumptions'
              examples:
              - goal:
                  replacement_ratio: 0.5
                member_defaults:
                  contribution_rate: 0.12
      responses:
        '200':
          description: The plan's new version.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          headers:
            ETag:
              description: Send it as If-Match to change the plan.
              schema:
                type: string
        '201':
          description: The new plan.
          headers:
            ETag:
              description: Send it as If-Match to change the plan.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '412':
          description: The resource has changed since the ETag in If-Match was read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '428':
          description: Changing this resource needs its ETag in If-Match.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
    get:
      tags:
      - plans
      summary: Get a plan's latest version
      operationId: get_plan
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$
          description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
          examples:
          - acme
        description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          headers:
            ETag:
              description: Send it as If-Match to change the plan.
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/plans:
    get:
      tags:
      - plans
      summary: List plans by name, each at its latest version
      operationId: list_plans
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 500
          minimum: 1
          description: The most items on a page.
          default: 50
        description: The most items on a page.
      - name: cursor
        in: query
        required: false
        schema:
          description: The `next_cursor` of the page before.
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanPage'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/plans/{name}/versions:
    get:
      tags:
      - plans
      summary: List a plan's versions, newest first
      operationId: list_plan_versions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$
          description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
          examples:
          - acme
        description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 500
          minimum: 1
          description: The most items on a page.
          default: 50
        description: The most items on a page.
      - name: cursor
        in: query
        required: false
        schema:
          description: The `next_cursor` of the page before.
          type: string
          pattern: ^[0-9]{1,9}$
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanPage'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/plans/{name}/versions/{version}:
    get:
      tags:
      - plans
      summary: Get one version of a plan
      operationId: get_plan_version
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$
          description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
          examples:
          - acme
        description: Up to 64 letters, digits, dots, hyphens and underscores. Case matters.
      - name: version
        in: path
        required: true
        schema:
          type: integer
          maximum: 2147483647
          minimum: 1
          examples:
          - 1
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          headers:
            ETag:
              description: Send it as If-Match to change the plan.
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/censuses:
    post:
      tags:
      - censuses
      summary: Advise every member in a file
      description: The file is read before the job is accepted. One that is ambiguous gets a 422 that lists every
        open question.
      operationId: create_census
      parameters:
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          description: Any unique text. A retry with the same key and request gets the same job.
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[ -~]+$
        description: Any unique text. A retry with the same key and request gets the same job.
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CensusUpload'
      responses:
        '202':
          description: The job. For a repeated Idempotency-Key, the job that the first request started.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          headers:
            Location:
              description: The job's path.
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body is past a size limit, which the problem names.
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
        '429':
          description: The tenant is past a limit, which the problem names. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The service cannot answer just now. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/censuses/{id}/result:
    get:
      tags:
      - censuses
      summary: Get a census's summary
      operationId: get_census_summary
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CensusSummary'
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/censuses/{id}/advice.csv:
    get:
      tags:
      - censuses
      summary: Download the advice, one row a member in the file's order
      operationId: get_census_advice
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      - name: view
        in: query
        required: false
        schema:
          description: '`short` gives about 20 columns to act on, with money to the cent, and only the warnings
            that bear on them.'
          default: full
          $ref: '#/components/schemas/View'
        description: '`short` gives about 20 columns to act on, with money to the cent, and only the warnings that
          bear on them.'
      responses:
        '200':
          description: CSV in UTF-8, with a header.
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/censuses/{id}/changes.csv:
    get:
      tags:
      - censuses
      summary: Download the members for whom something should be done, each with the reason
      description: Switches, changes of cover, and every joiner.
      operationId: get_census_changes
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: CSV in UTF-8, with a header.
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/censuses/{id}/refused.csv:
    get:
      tags:
      - censuses
      summary: Download the refused rows, each with its line, column and cause
      operationId: get_census_refused_rows
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: CSV in UTF-8, with a header.
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/jobs/{id}/report:
    get:
      tags:
      - jobs
      summary: Get the member report of a simulation or comparison
      description: 'The advice, the range of outcomes, charts, every assumption and the model''s limits. It prints
        on A4 and Letter.


        It is for people to read, so its wording and layout may change. Programs should use the job''s `result_url`.'
      operationId: get_member_report
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: One HTML page that loads nothing else.
          content:
            text/html:
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - apiKey: []
  /v1/censuses/{id}/report:
    get:
      tags:
      - censuses
      summary: Get a census's report for trustees
      description: 'The fund under the advice against the default, members on track, cover against need, and what
        has moved.


        It is for people to read, so its wording and layout may change.'
      operationId: get_trustees_report
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        description: The job's id.
      responses:
        '200':
          description: One HTML page that loads nothing else, and names no member.
          content:
            text/html:
              schema:
                type: string
        '401':
          description: The API key is missing, unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The Host or Origin header is foreign to a server that runs without keys.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: This tenant has no such thing. Where the body named it, `errors` gives the field.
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
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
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
      description: Passes once the model is compiled and loaded, for as long as the database takes writes and no
        disk is full.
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
        optimal:
          $ref: '#/components/schemas/Recommendation'
          description: The paper's closed form, which knows no limits. For a benchmark, it aims at `constrained.expected_payout`.
        constrained:
          anyOf:
          - $ref: '#/components/schemas/ConstrainedRecommendation'
          - type: 'null'
          description: The best strategy inside `rules`. Null without them.
        options:
          anyOf:
          - $ref: '#/components/schemas/InOptions'
          - type: 'null'
          description: Null without `investment_options`.
        income:
          anyOf:
          - $ref: '#/components/schemas/TotalIncome'
          - type: 'null'
          description: Null without `state_pension`, or with the warning `income_not_known`.
        needs:
          anyOf:
          - $ref: '#/components/schemas/Needs'
          - type: 'null'
          description: Null unless `member.household` says whom the member supports.
        disability_needs:
          anyOf:
          - $ref: '#/components/schemas/DisabilityNeeds'
          - type: 'null'
          description: Null without `rules.disability_rates`.
        disclosures:
          anyOf:
          - $ref: '#/components/schemas/Disclosures'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAdvice'
          - type: 'null'
          description: 'Null under every goal but `{"strategy": "lifetime"}`. Its incomes are from retirement on.'
        frontier:
          $ref: '#/components/schemas/Frontier'
        valuation:
          $ref: '#/components/schemas/MemberValuation'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          description: The request with every default filled in. Posting it gives this answer.
          $ref: '#/components/schemas/AdviceRequest'
        plan:
          anyOf:
          - type: string
          - type: 'null'
          description: The stored plan used, if any.
        plan_version:
          anyOf:
          - type: integer
          - type: 'null'
        model_version:
          type: string
      type: object
      required:
      - member_id
      - optimal
      - constrained
      - options
      - income
      - needs
      - disability_needs
      - disclosures
      - lifetime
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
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
    AgeBand:
      properties:
        from_age:
          type: integer
        to_age:
          type: integer
          description: Age last birthday, inclusive.
        members:
          type: integer
        balance:
          type: number
          format: double
        allocation:
          $ref: '#/components/schemas/Holdings'
          description: In money.
        weights:
          anyOf:
          - $ref: '#/components/schemas/Holdings'
          - type: 'null'
          description: The allocation over the balance. Null at a zero balance.
        cover:
          type: number
          format: double
        premium:
          type: number
          description: In money a year.
          format: double
      type: object
      required:
      - from_age
      - to_age
      - members
      - balance
      - allocation
      - weights
      - cover
      - premium
      title: AgeBand
      description: Totals over the members in five years of age.
    AgeBasis:
      type: string
      enum:
      - last_birthday
      - next_birthday
      title: AgeBasis
    AmountFromAge:
      properties:
        from_age:
          type: integer
          maximum: 120.0
          minimum: 0.0
        amount:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          format: double
      additionalProperties: false
      type: object
      required:
      - from_age
      - amount
      title: AmountFromAge
      description: An amount that holds from one birthday until the next entry's.
    Answer:
      description: One answer to a question about a file.
      properties:
        label:
          examples:
          - it is paid from taxed pay
          type: string
        options:
          additionalProperties:
            anyOf:
            - type: string
            - items:
                type: string
              type: array
          description: The options to send, on top of those already sent. A list is added to the option's other
            entries.
          examples:
          - columns:
            - after_tax_contribution=#9
          type: object
      required:
      - label
      - options
      title: Answer
      type: object
    AnswerTotals:
      properties:
        total_cover:
          type: number
          description: On death. Negative cover, which only `optimal` has, counts against the total.
          format: double
        total_premium:
          type: number
          description: For that cover, in money a year.
          format: double
        total_disability_cover:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null, as is its premium, where nobody is advised to have any.
        total_disability_premium:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        age_bands:
          items:
            $ref: '#/components/schemas/AgeBand'
          type: array
        insurance:
          anyOf:
          - $ref: '#/components/schemas/InsuranceGap'
          - type: 'null'
          description: Null unless the file gives current cover.
      type: object
      required:
      - total_cover
      - total_premium
      - total_disability_cover
      - total_disability_premium
      - age_bands
      - insurance
      title: AnswerTotals
      description: One answer, added up over the savers advised.
    AsicEstimate:
      properties:
        wage_inflation:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: 0.0
            format: double
          - type: 'null'
          description: Compounded yearly.
        price_inflation:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: 0.0
            format: double
          - type: 'null'
          description: Compounded yearly.
        retirement_age:
          anyOf:
          - type: number
            maximum: 80.0
            minimum: 50.0
            format: double
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: integer
            maximum: 40.0
            minimum: 1.0
          - type: 'null'
        least_drawdown_years:
          anyOf:
          - type: integer
            maximum: 40.0
            minimum: 1.0
          - type: 'null'
          description: For a member past its retirement age.
        least_balance:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        inactive_months:
          anyOf:
          - type: number
            maximum: 1500.0
            minimum: 0.0
            format: double
          - type: 'null'
        valid_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        valid_until:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: After this day an answer warns. Give it with figures of your own.
      additionalProperties: false
      type: object
      title: AsicEstimate
      description: The basis of an estimate under ASIC's Regulatory Guide 276. Each field overrides ASIC's default.
    Assumptions:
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        member_file:
          anyOf:
          - $ref: '#/components/schemas/MemberFileOptions'
          - type: 'null'
          description: The answers to a member file's questions, so that each is given once. A census's own options
            override them.
      additionalProperties: false
      type: object
      title: Assumptions
      description: 'Everything but the member: what a plan holds.


        Blocks merge field by field: request, then plan, then preset, then default. `goal`, `mortality`, `glide_path`,

        `investment_options` and `lifetime_illustration` are replaced whole.'
    AtRetirement:
      properties:
        mean:
          type: number
          format: double
        sd:
          type: number
          format: double
        p1:
          type: number
          format: double
        worst_5_mean:
          type: number
          description: The mean of the worst 5% of balances.
          format: double
        p5:
          type: number
          format: double
        p10:
          type: number
          format: double
        p25:
          type: number
          format: double
        p50:
          type: number
          format: double
        p75:
          type: number
          format: double
        p95:
          type: number
          format: double
      type: object
      required:
      - mean
      - sd
      - p1
      - worst_5_mean
      - p5
      - p10
      - p25
      - p50
      - p75
      - p95
      title: AtRetirement
      description: The balance at retirement of a member who lives that long, in money. `p5` is its 5th percentile.
    BatchAdvice:
      properties:
        items:
          items:
            $ref: '#/components/schemas/BatchItem'
          type: array
        advised:
          type: integer
        refused:
          type: integer
        plan:
          anyOf:
          - type: string
          - type: 'null'
        plan_version:
          anyOf:
          - type: integer
          - type: 'null'
          description: The one version that every member was advised on.
      type: object
      required:
      - items
      - advised
      - refused
      - plan
      - plan_version
      title: BatchAdvice
      description: One item for each member, in the request's order.
    BatchItem:
      properties:
        index:
          type: integer
          description: The member's place in the request, from 0.
        member_id:
          anyOf:
          - type: string
          - type: 'null'
        advice:
          anyOf:
          - $ref: '#/components/schemas/Advice'
          - type: 'null'
        errors:
          items:
            $ref: '#/components/schemas/FieldError'
          type: array
          description: Empty if there is advice.
      type: object
      required:
      - index
      - member_id
      - advice
      - errors
      title: BatchItem
      description: One member's advice, or else the errors that the member alone would have drawn.
    BatchMember:
      properties:
        id:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: Your own reference, returned as `member_id`.
        birth_date:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Exact age in years at `as_of`. Give this or `birth_date`.
        retirement_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'In years. Default: from `member_defaults`.'
        sex:
          anyOf:
          - $ref: '#/components/schemas/Sex'
          - type: 'null'
          description: Default `unspecified`, an even blend of male and female mortality.
        balance:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          description: The account's balance today.
          format: double
        annual_contribution:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Everything paid in a year before tax, by employer and member. Give this, or `salary` and
            `contribution_rate`.
        salary:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A year's pay. With it, answers give retirement income and the replacement ratio.
        contribution_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Contributions as a fraction of salary: 12% is 0.12.'
        after_tax_contribution:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Paid in a year from taxed pay, on top of `annual_contribution` or `contribution_rate`. Roth
            deferrals are not among them. Default 0.
        member_deferral:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The part of a year''s before-tax contributions that the member pays: deferrals, Roth, catch-up
            and salary sacrifice. It is part of the total, and not on top of it.'
        needed_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The cover that the member''s dependants need: a floor until retirement, like the plan''s
            minimum.'
        occupation_factor:
          anyOf:
          - type: number
            maximum: 10.0
            minimum: 0.1
            format: double
          - type: 'null'
          description: Multiplies the price of cover. Default 1.
        cover_election:
          anyOf:
          - $ref: '#/components/schemas/CoverElection'
          - type: 'null'
          description: '`opted_in` gives cover whatever the member''s age, balance or inactivity. `opted_out` gives
            none.'
        opt_in_waived:
          anyOf:
          - type: boolean
          - type: 'null'
          description: True for a dangerous occupation, or other grounds on which age and balance do not withhold
            cover.
        highest_balance:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The highest that the balance has ever been. Default: today''s balance.'
        months_since_contribution:
          anyOf:
          - type: number
            maximum: 1500.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Default 0.
        disability_income:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'What the member would lack each year until the pension age. Default: `needs.disability_income_share`
            of

            salary, or 0 with no salary.'
        lost_contributions:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'A year''s, after tax. Default: `needs.lost_contribution_share` of what reaches the account.'
        care_costs:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Care and changes to the home, as one sum. Default: `needs.care_costs`.'
        other_disability_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Held outside this plan. Default: `needs.other_disability_cover`.'
        current_stock_weight:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The fraction of the balance that is in stock today. What a member holds never alters their
            advice.
        current_bond_weight:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The same for bonds. The rest is in cash. Default: all that is not in stock.'
        current_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The sum insured in this plan today.
        current_disability_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The same for total and permanent disability.
        aime:
          anyOf:
          - type: number
            maximum: 25000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Social Security''s AIME: the mean of the best 35 years of pay, a month. Default: estimated
            from `salary`.'
        pia:
          anyOf:
          - type: number
            maximum: 8000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The monthly benefit at full retirement age, from the member's Social Security statement.
            It wins over `aime`.
        claiming_age:
          anyOf:
          - type: number
            maximum: 70.0
            minimum: 62.0
            format: double
          - type: 'null'
          description: 'When this member claims Social Security. Default: `state_pension.claiming_age`.'
        risk_aversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.risk_aversion`.'
        bequest:
          anyOf:
          - type: number
            maximum: 0.999
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.bequest`.'
        household:
          anyOf:
          - $ref: '#/components/schemas/Household'
          - type: 'null'
        goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
          description: This member's own, in place of the batch's or the plan's.
      additionalProperties: false
      type: object
      required:
      - balance
      title: BatchMember
      description: One member of a batch.
    BatchRequest:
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        members:
          items:
            $ref: '#/components/schemas/BatchMember'
          type: array
          maxItems: 1000
          minItems: 1
      additionalProperties: false
      type: object
      required:
      - members
      title: BatchRequest
      description: Members, and the assumptions that they share.
      examples:
      - goal:
          replacement_ratio: 0.6
        members:
        - age: 41
          balance: 185000
          contribution_rate: 0.12
          id: M-1
          salary: 95000
        - age: 29
          annual_contribution: 8000
          balance: 20000
          goal:
            expected_payout: 700000
          id: M-2
    Benchmark:
      type: string
      enum:
      - glide_path
      title: Benchmark
    BenefitYear:
      properties:
        year:
          type: integer
          maximum: 2200.0
          minimum: 1979.0
        first_bend_point:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          description: For those who turn 62 that year.
          format: double
        second_bend_point:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          format: double
        wage_base:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          description: The most pay that counts that year.
          format: double
        rise:
          anyOf:
          - type: number
            maximum: 0.5
            minimum: 0.0
            format: double
          - type: 'null'
          description: That December's cost-of-living adjustment, once it is known.
      additionalProperties: false
      type: object
      required:
      - year
      - first_bend_point
      - second_bend_point
      - wage_base
      title: BenefitYear
      description: Social Security's figures for one calendar year.
    CalibratedMarket:
      properties:
        short_rate:
          type: number
          format: double
        mean_reversion:
          type: number
          format: double
        long_run_rate:
          type: number
          format: double
        rate_volatility:
          type: number
          format: double
        bond_maturity:
          type: number
          format: double
        stock_volatility:
          type: number
          format: double
        stock_bond_correlation:
          type: number
          format: double
        rate_risk_price:
          type: number
          format: double
        stock_risk_price:
          type: number
          format: double
        inflation:
          type: number
          description: Always 0.
          format: double
      type: object
      required:
      - short_rate
      - mean_reversion
      - long_run_rate
      - rate_volatility
      - bond_maturity
      - stock_volatility
      - stock_bond_correlation
      - rate_risk_price
      - stock_risk_price
      - inflation
      title: CalibratedMarket
      description: Every field of a request's `market`, into which it can be pasted. Rates are real.
    Calibration:
      properties:
        market:
          $ref: '#/components/schemas/CalibratedMarket'
        standard_errors:
          $ref: '#/components/schemas/StandardErrors'
        origins:
          $ref: '#/components/schemas/FigureOrigins'
        equity_premium:
          type: number
          description: The stock's expected return over bills in this market, a year.
          format: double
        equity_premium_standard_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        uncorrected_mean_reversion:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: What plain maximum likelihood gives, before the correction for its bias. Null where no rate
            was fitted.
        real_rate_definition:
          type: string
          examples:
          - The real rate is the return on bills, less inflation.
        fitted_to:
          $ref: '#/components/schemas/HistorySpan'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: Among them, one for each figure that the history cannot settle.
      type: object
      required:
      - market
      - standard_errors
      - origins
      - equity_premium
      - equity_premium_standard_error
      - uncorrected_mean_reversion
      - real_rate_definition
      - fitted_to
      - warnings
      title: Calibration
      description: The market, fitted to a history.
    CalibrationRequest:
      properties:
        fixed:
          anyOf:
          - $ref: '#/components/schemas/FixedFigures'
          - type: 'null'
          description: Figures to take as they are given. The rest are fitted.
        real_rate:
          anyOf:
          - $ref: '#/components/schemas/RealRate'
          - type: 'null'
          description: 'Which inflation is taken off the return on bills: the past year''s, the same period''s,
            or none. Default `past_year`.'
        correct_bias:
          anyOf:
          - type: boolean
          - type: 'null'
          description: False gives plain maximum likelihood, which overstates `mean_reversion`. Default true.
        indexed_bond:
          anyOf:
          - $ref: '#/components/schemas/IndexedBond'
          - type: 'null'
          description: Sets `short_rate` so that the market gives this bond's yield.
        history:
          type: string
          maxLength: 200
          minLength: 1
          description: The id of an uploaded history.
        first_year:
          anyOf:
          - type: integer
            maximum: 2999.0
            minimum: 1000.0
          - type: 'null'
          description: Earlier periods are left out.
        last_year:
          anyOf:
          - type: integer
            maximum: 2999.0
            minimum: 1000.0
          - type: 'null'
          description: Later periods are left out.
      additionalProperties: false
      type: object
      required:
      - history
      title: CalibrationRequest
      description: A history, and how to fit the market to it.
      examples:
      - first_year: 1950
        fixed:
          equity_premium: 0.04
        history: 0b0e7c52-6f0a-4b5e-9d53-3f2f6c1f7a10
        indexed_bond:
          maturity: 10
          real_yield: 0.018
    CensusRateUnit:
      type: string
      enum:
      - fraction
      - percent
      title: CensusRateUnit
    CensusSummary:
      properties:
        totals:
          anyOf:
          - $ref: '#/components/schemas/FileTotals'
          - type: 'null'
          description: The file as it was read, to reconcile with its source. Null in what releases before 0.3.0
            stored.
        columns_not_read:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          description: Each by its position, and by its heading if that is made of known words. Null as for `totals`.
          examples:
          - - '#2 Surname'
            - '#9'
        plan:
          anyOf:
          - type: string
          - type: 'null'
        plan_version:
          anyOf:
          - type: integer
          - type: 'null'
        as_of:
          type: string
          format: date
        rows_in:
          type: integer
        rows_advised:
          type: integer
        rows_refused:
          type: integer
        members_on_track:
          type: integer
          description: 'With rules, the savers whose goal is within reach under them. Without, those whose goal
            is met with no risk,

            since the closed form reaches any goal by borrowing.'
        members_with_goal_met:
          type: integer
          description: Those whose goal is no more than the closed form's riskless payout.
        members_short_of_target:
          anyOf:
          - type: integer
          - type: 'null'
          description: Those who are not on track for the plan's target of total income. Null where it sets none.
        optimal:
          $ref: '#/components/schemas/AnswerTotals'
        constrained:
          anyOf:
          - $ref: '#/components/schemas/AnswerTotals'
          - type: 'null'
          description: Null without rules.
        retirement:
          anyOf:
          - $ref: '#/components/schemas/RetirementTotals'
          - type: 'null'
          description: Null without a `lifetime` block.
        since_last_time:
          anyOf:
          - $ref: '#/components/schemas/SinceLastTime'
          - type: 'null'
          description: Null without `previous`.
        changes:
          anyOf:
          - $ref: '#/components/schemas/ChangeCounts'
          - type: 'null'
          description: Null only in a result that release 0.1.0 stored.
        warnings:
          items:
            $ref: '#/components/schemas/WarningCount'
          type: array
        refused:
          items:
            $ref: '#/components/schemas/RefusedRow'
          type: array
          description: The first 100 rows refused.
        file:
          $ref: '#/components/schemas/FileReading'
        assumptions:
          description: What every member was advised on, with every default filled in.
          $ref: '#/components/schemas/Assumptions'
        model_version:
          type: string
      type: object
      required:
      - totals
      - columns_not_read
      - plan
      - plan_version
      - as_of
      - rows_in
      - rows_advised
      - rows_refused
      - members_on_track
      - members_with_goal_met
      - members_short_of_target
      - optimal
      - constrained
      - retirement
      - since_last_time
      - changes
      - warnings
      - refused
      - file
      - assumptions
      - model_version
      title: CensusSummary
      description: What a census found. `rows_in` is always `rows_advised` plus `rows_refused`.
    CensusUpload:
      properties:
        columns:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 200
          description: '`field=Heading`, or `field=#3` for the third column. `field=` reads no column for that field.
            Several

            columns given for one amount or rate are added up. `ignore=#3` leaves one column out.'
          examples:
          - - balance=Closing Value
        other_columns:
          description: With ignore, only the columns that `columns` names are read, and nothing is asked about the
            rest.
          $ref: '#/components/schemas/OtherColumns'
        units:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 200
          description: One column's own period, such as `#9=monthly`, or for rates `#9=percent` or `#9=fraction`.
          examples:
          - - '#9=monthly'
        codes:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 200
          description: What a code in a column means. A blank is `#4:=active`, and `#4:X=unknown` refuses the rows
            that hold X.
          examples:
          - - '#4:N=active'
        layout:
          description: 'The `file.layout` of an earlier census. A file with other headings is refused, since the
            positions in

            `columns` would no longer hold.'
          type: string
          pattern: ^[0-9a-f]{12}$
        header_line:
          description: 'The line that holds the headings, or 0 if there is none. Default: found by its names.'
          type: integer
          maximum: 1000000.0
          minimum: 0.0
        sheet:
          description: A workbook's sheet, by name or by position from 1.
          type: string
          maxLength: 200
          minLength: 1
        encoding:
          description: A text file's encoding, such as cp1251.
          type: string
          maxLength: 200
          minLength: 1
        separator:
          description: What stands between a text file's cells.
          $ref: '#/components/schemas/Separator'
        date_order:
          description: 'How 03/04/1980 is read: dmy is 3 April, and mdy is March 4.'
          $ref: '#/components/schemas/DateOrder'
        date_system:
          description: 'The first year of dates given as bare day numbers. Default: the workbook''s own, or else
            1900.'
          $ref: '#/components/schemas/DateSystem'
        decimal_mark:
          description: With point, 1,234 is over a thousand. With comma, 1.234 is.
          $ref: '#/components/schemas/DecimalMark'
        rate_unit:
          description: The unit of contribution rates that have no percent sign.
          $ref: '#/components/schemas/CensusRateUnit'
        ratio_unit:
          description: The unit of replacement ratios, and of current weights, that have no percent sign.
          $ref: '#/components/schemas/CensusRateUnit'
        salary_period:
          description: The period that salaries cover. per_pay takes it from each row's pay frequency.
          $ref: '#/components/schemas/PayPeriod'
        contribution_period:
          description: The period that contribution amounts cover.
          $ref: '#/components/schemas/PayPeriod'
        sex_codes:
          description: What digits mean. superstream is 1 male, 2 female, and 0 or 3 unspecified.
          $ref: '#/components/schemas/SexCodes'
        follow:
          description: Whose aspiration is the goal, in a file that brings back both answers' aspirations.
          $ref: '#/components/schemas/FollowedAnswer'
        trust_ids:
          type: boolean
          description: Keep ids that look like names or tax numbers. Set it only if you know that they are neither.
          default: false
        aspiration_index:
          description: 'Prices now over prices when the amounts carried over were given: 1.03 for 3%. It multiplies
            every amount from

            `previous`, which requires it, or else the file''s aspirations and `next_goal`, where the default is
            1.'
          type: number
          maximum: 2.0
          minimum: 0.5
          format: double
        expected_members:
          description: 'A control total: the file''s count of member rows, refused ones too. A file that disagrees
            is refused.'
          type: integer
          maximum: 2147483647.0
          minimum: 0.0
        expected_balance:
          description: 'A control total: the sum of those rows'' balances, to the cent or rounded to a whole number.'
          type: number
          format: double
        accept_totals:
          type: boolean
          description: Go on although the totals have moved since `previous` by more than the plan's `cycle.max_totals_move`.
          default: false
        as_of:
          description: 'The date of the balances. Default: the plan''s, or else today, UTC.'
          type: string
          format: date
        short_rate:
          description: Today's short rate, a fraction a year, in place of the plan's `market.short_rate`.
          examples:
          - 0.02
          type: number
          maximum: 0.25
          minimum: -0.25
          format: double
        file:
          type: string
          format: binary
          description: Delimited text or an Excel workbook. Only the columns that the model needs are kept.
        plan:
          type: string
          maxLength: 200
          minLength: 1
          description: The name of a stored plan.
          examples:
          - acme
        plan_version:
          description: 'Default: the plan''s latest when the file arrives.'
          type: integer
          maximum: 2147483647.0
          minimum: 1.0
        previous:
          description: The id of an earlier census, whose members then stay on their strategies. It requires `aspiration_index`.
          type: string
          maxLength: 200
          minLength: 1
      additionalProperties: false
      type: object
      required:
      - file
      - plan
      title: CensusUpload
      description: A member file, its plan, and any options that the file needs.
    ChangeCounts:
      properties:
        members:
          type: integer
        switches:
          type: integer
        cover_changes:
          type: integer
        needing_underwriting:
          type: integer
        needing_consent:
          anyOf:
          - type: integer
          - type: 'null'
          description: Those whose cover would be cancelled. Null in what releases before 0.3.0 stored.
        draws:
          anyOf:
          - type: integer
          - type: 'null'
          description: Retirees, each of whom has a new draw every year. Null as for `needing_consent`.
      type: object
      required:
      - members
      - switches
      - cover_changes
      - needing_underwriting
      - needing_consent
      - draws
      title: ChangeCounts
      description: The members in `changes.csv`.
    Cohort:
      properties:
        start_year:
          type: integer
        last_year:
          type: integer
          description: The year in which the last period before retirement began.
        balance:
          type: number
          description: At retirement, in money of the starting year.
          format: double
      type: object
      required:
      - start_year
      - last_year
      - balance
      title: Cohort
      description: The member, had they started in one year of a history and lived through the years that really
        followed.
    ColumnReading:
      properties:
        position:
          type: integer
          description: From 1.
        heading:
          anyOf:
          - type: string
          - type: 'null'
          description: Null unless it is made of known words, since any other text might be a person's name.
        field:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for a column that was neither read nor kept.
          examples:
          - birth_date
        reading:
          type: string
          examples:
          - dates, day first
      type: object
      required:
      - position
      - heading
      - field
      - reading
      title: ColumnReading
      description: How one column of the file was read.
    ComparisonOptions:
      properties:
        paths:
          type: integer
          maximum: 2000000000.0
          minimum: 1.0
          description: Rounded up to a multiple of 8, and to at least 16. The server also limits paths times steps.
          default: 10000
        steps:
          type: integer
          maximum: 20000.0
          minimum: 1.0
          description: 'Time steps from today to retirement. Rounded up so that every birthday is on the grid. A
            `history` has one

            step for each of its periods instead.'
          default: 400
        seed:
          anyOf:
          - type: integer
            maximum: 9007199254740991.0
            minimum: 0.0
            format: int64
          - type: 'null'
          description: The same seed and request give the same result. Left out, one is drawn and reported.
        scheme:
          description: '`exact` transitions for the market, or the paper''s `euler` (Euler-Maruyama) scheme.'
          default: exact
          $ref: '#/components/schemas/Scheme'
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: Replaces the request's or the plan's `glide_path`. Under a protected goal, the goal sets
            its cover.
        history:
          anyOf:
          - $ref: '#/components/schemas/HistoryOptions'
          - type: 'null'
        stress:
          anyOf:
          - $ref: '#/components/schemas/StressOptions'
          - type: 'null'
        target:
          description: Aim `constrained` and `optimal` at the member's `goal`, or at the glide path's own mean,
            which replaces it.
          default: goal
          $ref: '#/components/schemas/ComparisonTarget'
      additionalProperties: false
      type: object
      title: ComparisonOptions
      description: Where to compare, and how finely.
    ComparisonRequest:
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        simulation:
          $ref: '#/components/schemas/ComparisonOptions'
      additionalProperties: false
      type: object
      required:
      - member
      title: ComparisonRequest
      description: An advice request, and how to compare the three strategies for it.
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
        simulation:
          seed: 1
          target: glide_path_mean
    ComparisonResult:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
        goal:
          type: number
          description: The payout, in money, whose chance is `probability_of_goal`.
          format: double
        paths:
          type: integer
          description: As run, after rounding up.
        steps:
          type: integer
          description: As run, after rounding up.
        seed:
          type: integer
          format: int64
        scheme:
          $ref: '#/components/schemas/Scheme'
        advice:
          $ref: '#/components/schemas/Advice'
          description: The advice for this member and goal.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: The advice's warnings that bear on this result, and its own.
        model_version:
          type: string
        target:
          $ref: '#/components/schemas/ComparisonTarget'
        equivalent_income:
          anyOf:
          - $ref: '#/components/schemas/IncomeContrast'
          - type: 'null'
          description: Null where the outcomes have none.
        constrained:
          $ref: '#/components/schemas/Outcome'
        glide_path:
          $ref: '#/components/schemas/Outcome'
        optimal:
          $ref: '#/components/schemas/Outcome'
          description: 'The closed form, which bears no limits, fees or taxes: a bound, not a choice.'
        sd_ratio:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The constrained payout's standard deviation over the glide path's. Null if that is 0.
        contrasts:
          items:
            $ref: '#/components/schemas/Contrast'
          type: array
        constrained_loses_on:
          items:
            $ref: '#/components/schemas/Measure'
          type: array
          description: The measures whose verdict is `worse`.
        lower_death_benefit_ages:
          items:
            type: number
            format: double
          type: array
          description: The ages at which the constrained strategy's median death benefit is worse than the glide
            path's.
        assumptions:
          description: The request with every default, the seed and the compared goal filled in. Posting it gives
            this result.
          $ref: '#/components/schemas/ComparisonRequest'
      type: object
      required:
      - member_id
      - goal
      - paths
      - steps
      - seed
      - scheme
      - advice
      - warnings
      - model_version
      - target
      - equivalent_income
      - constrained
      - glide_path
      - optimal
      - sd_ratio
      - contrasts
      - constrained_loses_on
      - lower_death_benefit_ages
      - assumptions
      title: ComparisonResult
      description: Three strategies for one member, on the same random numbers.
    ComparisonTarget:
      type: string
      enum:
      - goal
      - glide_path_mean
      title: ComparisonTarget
    ConstrainedFrontierPoint:
      properties:
        payout_sd:
          type: number
          format: double
        expected_payout:
          type: number
          format: double
        aspiration:
          type: number
          format: double
        cover:
          type: number
          format: double
        stock_weight:
          type: number
          format: double
      type: object
      required:
      - payout_sd
      - expected_payout
      - aspiration
      - cover
      - stock_weight
      title: ConstrainedFrontierPoint
      description: An expected payout within the rules, its risk, and the cover and stock that it calls for today.
    ConstrainedRecommendation:
      properties:
        allocation:
          $ref: '#/components/schemas/Holdings'
          description: π*, in money.
        weights:
          $ref: '#/components/schemas/Holdings'
          description: The allocation as fractions of the balance. At a zero balance they direct new money.
        premium:
          type: number
          description: 'I*: the life-insurance premium, in money a year.'
          format: double
        cover:
          type: number
          description: The sum insured.
          format: double
        death_benefit:
          type: number
          description: 'M*: the balance plus the cover.'
          format: double
        expected_payout:
          type: number
          description: The mean of what the account pays at retirement, or at earlier death.
          format: double
        payout_sd:
          type: number
          description: That payout's standard deviation.
          format: double
        aspiration:
          type: number
          description: 'γ = λ1/2, the payout that the strategy steers towards. Send it back as the goal to stay
            on this plan. Under

            rules, send `next_goal` instead.'
          format: double
        retirement_income:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The expected payout spread over `drawdown_years`, in money a year. Null without a salary.
        replacement_ratio:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Retirement income over expected final salary. Null without a salary.
        next_goal:
          anyOf:
          - $ref: '#/components/schemas/Goal'
          - type: 'null'
          description: 'Send it back as `goal`, at any later age and balance, to stay on this strategy. Index its
            amounts for inflation.

            It is null only in a result that release 0.1.0 stored.'
        binding:
          items:
            type: string
          type: array
          description: 'The limits that bind today: `no_short_bond`, `no_short_stock`, `no_borrowing`, `max_stock_weight`,

            `no_negative_cover`, `min_cover`, `needed_cover`, `max_cover`, `max_premium_share`, `no_negative_balance`,

            `eligibility`, `contribution_cap`, `max_premium_salary_share`, `min_disability_cover`, `max_disability_cover`,

            `disability_within_death`, `disability_until_age`. Later releases may add more.'
          examples:
          - - no_short_bond
            - no_borrowing
            - min_cover
        approximate:
          type: boolean
          description: Whether `expected_payout` may be off by more than 1%, or `payout_sd` or a percentile by more
            than 3%.
        cover_floor:
          type: number
          description: 'The higher of the plan''s minimum and the needed cover, in whole units and at most `max_cover`.
            It is 0

            while cover is withheld.'
          format: double
        highest_goal_keeping_cover:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'With the warning `cover_given_up`: the highest `goal.expected_payout` that does not draw
            it.'
        highest_replacement_ratio_keeping_cover:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The same goal as a replacement ratio. Null without a salary.
        extra_contribution:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'With the warning `goal_out_of_reach`: how much more a year, before tax and growing with
            pay, would reach

            the goal. Null if the contribution cap lets no amount reach it.'
        cover_withheld_because:
          items:
            type: string
          type: array
          description: Any of `opted_out`, `under_age`, `low_balance` and `inactive`. Empty for an eligible member.
          examples:
          - - under_age
        if_opted_in:
          anyOf:
          - $ref: '#/components/schemas/OptedIn'
          - type: 'null'
          description: 'With the warning `cover_withheld`: what the member would get by opting in.'
        disability_cover:
          type: number
          description: 'The sum insured for total and permanent disability. It is 0 without `rules.disability_rates`.
            `cover` and

            `premium` are those for death.'
          default: 0.0
          format: double
        disability_premium:
          type: number
          description: In money a year. Every outcome pays it, and is that of a member who does not become disabled.
          default: 0.0
          format: double
        at_retirement:
          anyOf:
          - $ref: '#/components/schemas/AtRetirement'
          - type: 'null'
          description: Under this strategy. Like the fields after it, it is null or empty unless the goal is protected.
        benchmark:
          anyOf:
          - $ref: '#/components/schemas/AtRetirement'
          - type: 'null'
          description: The same under the glide path, with cover set by the same rule.
        gained:
          additionalProperties:
            type: number
          type: object
          description: Each figure of `at_retirement`, but `sd`, that is over 0.5% above `benchmark`'s, and by what
            share.
          examples:
          - p50: 0.15
        given_up:
          additionalProperties:
            type: number
          type: object
          description: Likewise, each that is below it.
          examples:
          - p25: -0.04
            p95: -0.19
        follows_glide_path:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether the weights are the glide path's own.
        floor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The goal's floor, or else the one that a benchmark's strategy defends. Null if there is none.
        chance_below_floor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: A survivor's chance of ending below `floor`.
        highest_floor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'With the warning `floor_out_of_reach`: the highest floor that has at most a 5% chance of
            being missed.'
        cover_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'What cover takes from the balance at retirement: the mean of what its premiums would have
            grown to.'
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
      - next_goal
      - binding
      - approximate
      - cover_floor
      - highest_goal_keeping_cover
      - highest_replacement_ratio_keeping_cover
      - extra_contribution
      - cover_withheld_because
      - if_opted_in
      - disability_cover
      - disability_premium
      - at_retirement
      - benchmark
      - gained
      - given_up
      - follows_glide_path
      - floor
      - chance_below_floor
      - highest_floor
      - cover_cost
      title: ConstrainedRecommendation
      description: The best strategy inside the rules, after their fees and taxes.
    Contrast:
      properties:
        measure:
          $ref: '#/components/schemas/Measure'
        constrained:
          type: number
          format: double
        glide_path:
          type: number
          format: double
        difference:
          type: number
          description: '`constrained` less `glide_path`.'
          format: double
        difference_se:
          type: number
          description: Its standard error. For a percentile, a rough one that takes no credit for shared scenarios.
          format: double
        verdict:
          description: 'For the constrained strategy. Higher is better, except for `sd`. It takes a difference of
            two standard

            errors and of 1%, or for a probability one percentage point.'
          $ref: '#/components/schemas/Verdict'
      type: object
      required:
      - measure
      - constrained
      - glide_path
      - difference
      - difference_se
      - verdict
      title: Contrast
      description: One measure of the payout, under the constrained strategy and under the glide path.
    ContributionAssumptions:
      properties:
        growth:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: ξ1, a year. Default 0.02.
        growth_age_slope:
          anyOf:
          - type: number
            maximum: 0.02
            minimum: -0.02
            format: double
          - type: 'null'
          description: 'ξ0: the change in yearly growth with each year of age, counted from birth. Default 0.'
        volatility:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: σC, a year. Default 0.03; the paper uses 0.2.
        bond_loading:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -1.0
            format: double
          - type: 'null'
          description: 'ρCB: the loading on the rate shock. Default 0.'
        stock_loading:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -1.0
            format: double
          - type: 'null'
          description: 'ρCS: the loading on the stock''s own shock. The two loadings'' squares sum to 1. Default:
            the positive root.'
        unhedged_volatility:
          anyOf:
          - type: number
            maximum: 0.3
            minimum: 0.0
            format: double
          - type: 'null'
          description: Lasting shocks to pay that no asset moves with, a year, on top of `volatility`. Studies of
            real pay find about 0.1. The constrained answer and simulations bear them, and the closed form cannot.
            Default 0.
      additionalProperties: false
      type: object
      title: ContributionAssumptions
      description: 'How contributions and salary grow: by `growth` + `growth_age_slope` × age a year, in real terms.'
    CoverElection:
      type: string
      enum:
      - default
      - opted_in
      - opted_out
      title: CoverElection
    Cycle:
      properties:
        option_tolerance:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Advice uses the fewest options whose mix is within this distance of the ideal. The distance
            between two

            mixes is the share of the balance that must move to turn one into the other. Default 0.03.'
        mix_tolerance:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A member whose mix is within this distance of the advice is left alone. Default 0.1.
        cover_tolerance:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Cover within this fraction of the advice is left alone. Default 0.2.
        least_cover_change:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Nor is cover changed by less than this. Default 10,000.
        automatic_acceptance_limit:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'A rise in cover to above this needs underwriting. Default: none.'
        material_change:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.01
            format: double
          - type: 'null'
          description: 'A member starts a new strategy where their pay or contributions are this fraction above
            what the old one

            expected, or it expected this fraction more. Default 0.25.'
        max_totals_move:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.01
            format: double
          - type: 'null'
          description: 'A census stops where its count of members, or its total of balances, pay or contributions,
            is more than

            this fraction above or below the previous census''s, after inflation. Default: it only warns.'
      additionalProperties: false
      type: object
      title: Cycle
      description: How near is near enough, and what makes a census list a change or start a member afresh.
    DateOrder:
      type: string
      enum:
      - dmy
      - mdy
      - ymd
      title: DateOrder
    DateSystem:
      type: string
      enum:
      - excel_1900
      - excel_1904
      title: DateSystem
    DatedBy:
      type: string
      enum:
      - start
      - end
      title: DatedBy
    DecimalMark:
      type: string
      enum:
      - point
      - comma
      title: DecimalMark
    DisabilityNeeds:
      properties:
        cover:
          type: number
          description: The next four, less `other_cover`, and at least 0. The balance is left for retirement.
          format: double
        income:
          type: number
          description: The present value of the income to replace until the pension age.
          format: double
        contributions:
          type: number
          description: The present value of the contributions that would stop, after tax.
          format: double
        debts:
          type: number
          format: double
        care_costs:
          type: number
          format: double
        other_cover:
          type: number
          format: double
        unmet:
          type: number
          description: What `constrained.disability_cover` falls short of `cover` by.
          format: double
      type: object
      required:
      - cover
      - income
      - contributions
      - debts
      - care_costs
      - other_cover
      - unmet
      title: DisabilityNeeds
      description: What the member would need if they became totally and permanently disabled today.
    Disclosures:
      properties:
        single_life_monthly:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The US lifetime income illustration: today''s balance as monthly income for one life.'
        joint_life_monthly:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The same for two lives of the same age, with all of it going to the survivor.
        asic_balance:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The median balance at ASIC''s retirement age, deflated by wages, if the member keeps what
            they hold. Null with

            the warning `asic_estimate_excluded` or `asic_estimate_not_known`, like the next two.'
        asic_account_income:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The level income a year that it gives alone.
        asic_total_income:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The same with half of the Age Pension of a couple who own their home and have equal balances.
      type: object
      required:
      - single_life_monthly
      - joint_life_monthly
      - asic_balance
      - asic_account_income
      - asic_total_income
      title: Disclosures
      description: The trustee answers for their compliance. Each is null unless the assumptions ask for it.
    Distribution:
      properties:
        mean:
          type: number
          format: double
        sd:
          type: number
          format: double
        p5:
          type: number
          format: double
        p25:
          type: number
          format: double
        p50:
          type: number
          format: double
        p75:
          type: number
          format: double
        p95:
          type: number
          format: double
      type: object
      required:
      - mean
      - sd
      - p5
      - p25
      - p50
      - p75
      - p95
      title: Distribution
      description: A mean, a standard deviation and percentiles.
    Drawdown:
      properties:
        by_age:
          $ref: '#/components/schemas/IncomeRangeByAge'
        expected_estate:
          type: number
          description: The mean of what is left in the account at the last death.
          format: double
        chance_of_cut:
          type: number
          description: The chance that total income falls by over 10% from one year to the next, at least once in
            life.
          format: double
        draw:
          type: number
          description: From the account, or from both of a couple's.
          format: double
        weights:
          $ref: '#/components/schemas/LifetimeWeights'
      type: object
      required:
      - by_age
      - expected_estate
      - chance_of_cut
      - draw
      - weights
      title: Drawdown
      description: A way through retirement, and what it does in the coming year.
    DrawdownFromAge:
      properties:
        from_age:
          type: integer
          maximum: 120.0
          minimum: 0.0
        rate:
          type: number
          maximum: 0.5
          minimum: 0.0
          format: double
      additionalProperties: false
      type: object
      required:
      - from_age
      - rate
      title: DrawdownFromAge
      description: A share of the balance that holds from one birthday until the next entry's.
    Fan:
      properties:
        mean:
          items:
            type: number
            format: double
          type: array
        mean_se:
          items:
            type: number
            format: double
          type: array
        p5:
          items:
            type: number
            format: double
          type: array
        p25:
          items:
            type: number
            format: double
          type: array
        p50:
          items:
            type: number
            format: double
          type: array
        p75:
          items:
            type: number
            format: double
          type: array
        p95:
          items:
            type: number
            format: double
          type: array
      type: object
      required:
      - mean
      - mean_se
      - p5
      - p25
      - p50
      - p75
      - p95
      title: Fan
      description: One figure's distribution at each age, in money.
    FieldError:
      description: One thing wrong with a request.
      properties:
        field:
          description: The dotted name of the field, parameter or header.
          examples:
          - market.short_rate
          type: string
        message:
          description: The cause, and what to do about it.
          type: string
      required:
      - field
      - message
      title: FieldError
      type: object
    FigureOrigin:
      type: string
      enum:
      - fitted
      - fixed
      - last_period
      - indexed_bond
      - default
    FigureOrigins:
      properties:
        short_rate:
          $ref: '#/components/schemas/FigureOrigin'
        mean_reversion:
          $ref: '#/components/schemas/FigureOrigin'
        long_run_rate:
          $ref: '#/components/schemas/FigureOrigin'
        rate_volatility:
          $ref: '#/components/schemas/FigureOrigin'
        bond_maturity:
          $ref: '#/components/schemas/FigureOrigin'
        stock_volatility:
          $ref: '#/components/schemas/FigureOrigin'
        stock_bond_correlation:
          $ref: '#/components/schemas/FigureOrigin'
        rate_risk_price:
          $ref: '#/components/schemas/FigureOrigin'
        stock_risk_price:
          $ref: '#/components/schemas/FigureOrigin'
      type: object
      required:
      - short_rate
      - mean_reversion
      - long_run_rate
      - rate_volatility
      - bond_maturity
      - stock_volatility
      - stock_bond_correlation
      - rate_risk_price
      - stock_risk_price
      title: FigureOrigins
      description: Where each figure came from. A `default` is the paper's, used where the history says nothing
        usable.
    FileReading:
      properties:
        encoding:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for a workbook.
          examples:
          - utf-8
        separator:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for a workbook.
          examples:
          - comma
        sheet:
          anyOf:
          - type: integer
          - type: 'null'
          description: A workbook's sheet, from 1.
        header_line:
          anyOf:
          - type: integer
          - type: 'null'
        layout:
          anyOf:
          - type: string
          - type: 'null'
          description: A digest of the headings, for a plan's `member_file.layout`. Null in what release 0.1.0 stored.
        totals:
          anyOf:
          - $ref: '#/components/schemas/FileTotals'
          - type: 'null'
          description: Null in what releases before 0.3.0 stored.
        columns:
          items:
            $ref: '#/components/schemas/ColumnReading'
          type: array
        lines_skipped:
          type: integer
          description: Lines, other than the header and blank ones, that hold no member. They are not among the
            rows in.
        skipped:
          items:
            $ref: '#/components/schemas/SkippedLine'
          type: array
          description: The first 100 of them.
        duplicate_ids:
          type: integer
          description: Ids on more than one row. The first row is advised with a warning, and the others are refused.
        notices:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: What to check about the reading.
      type: object
      required:
      - encoding
      - separator
      - sheet
      - header_line
      - layout
      - totals
      - columns
      - lines_skipped
      - skipped
      - duplicate_ids
      - notices
      title: FileReading
      description: How the file was read.
    FileTotals:
      properties:
        members:
          type: integer
        balance:
          type: number
          format: double
        salary:
          type: number
          description: In money a year.
          format: double
        contributions:
          type: number
          description: In money a year, before and after tax. The plan's default rate adds nothing.
          format: double
      type: object
      required:
      - members
      - balance
      - salary
      - contributions
      title: FileTotals
      description: Sums over every member row as it was read, refused rows too. A cell that could not be read adds
        nothing.
    FitByAge:
      properties:
        age:
          items:
            type: number
            format: double
          type: array
          description: The exact age at which each force is read.
        deaths:
          items:
            type: number
            format: double
          type: array
        exposure:
          items:
            type: number
            format: double
          type: array
        observed_force:
          items:
            type: number
            format: double
          type: array
        fitted_force:
          anyOf:
          - items:
              type: number
              format: double
            type: array
          - type: 'null'
          description: Under the chosen law.
      type: object
      required:
      - age
      - deaths
      - exposure
      - observed_force
      - fitted_force
      title: FitByAge
      description: Columns of equal length. Forces are a year.
    FitCandidate:
      properties:
        polynomial_terms:
          type: integer
        exponent_terms:
          type: integer
        status:
          $ref: '#/components/schemas/FitStatus'
        coefficients:
          items:
            $ref: '#/components/schemas/FittedCoefficient'
          type: array
        all_significant:
          anyOf:
          - type: boolean
          - type: 'null'
        log_likelihood:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        deviance:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        bic:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        gompertz_makeham:
          anyOf:
          - $ref: '#/components/schemas/GompertzMakehamLaw'
          - type: 'null'
          description: Paste it as `mortality.gompertz_makeham`. It refuses members outside the fitted ages.
      type: object
      required:
      - polynomial_terms
      - exponent_terms
      - status
      - coefficients
      - all_significant
      - log_likelihood
      - deviance
      - bic
      - gompertz_makeham
      title: FitCandidate
      description: GM(polynomial_terms, exponent_terms). Its figures are null where it has no estimate.
    FitRequest:
      properties:
        mortality:
          $ref: '#/components/schemas/MortalitySpec'
          description: With `period_year` for one calendar year of a table by year; otherwise give `birth_year`.
        sex:
          default: unspecified
          $ref: '#/components/schemas/Sex'
        birth_year:
          anyOf:
          - type: integer
            maximum: 2400.0
            minimum: 1600.0
          - type: 'null'
          description: The cohort whose diagonal is fitted.
        first_age:
          type: integer
          maximum: 130.0
          minimum: 0.0
          default: 22
        last_age:
          type: integer
          maximum: 130.0
          minimum: 0.0
          description: The last year of age that is fitted.
          default: 67
        exposure:
          anyOf:
          - type: number
            maximum: 10000000000.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: 'Years lived at each age. Required for rates alone: errors, significance and BIC all depend
            on it.'
          examples:
          - 1000000
        origin_age:
          type: number
          maximum: 120.0
          minimum: 0.0
          default: 22.0
          format: double
        hazard_at:
          description: Where a year of age's rate is taken to be the force. `whole_age` is the paper's way, and
            runs high.
          default: mid_year
          $ref: '#/components/schemas/HazardAt'
      additionalProperties: false
      type: object
      required:
      - mortality
      title: FitRequest
      description: What to graduate. Deaths and exposures are fitted as they are, and rates with a stated exposure.
      examples:
      - exposure: 1000000.0
        mortality:
          table: us-pri-2012
        sex: male
    FitStatus:
      type: string
      enum:
      - fitted
      - not_identifiable
      - not_converged
      - not_usable
      title: FitStatus
      description: '`not_identifiable`: different coefficients give the same curve. `not_converged`: the likelihood
        has no

        maximum that could be reached. `not_usable`: it has, but the force is negative or wild between the ages.'
    FittedCoefficient:
      properties:
        term:
          $ref: '#/components/schemas/LawTerm'
        power:
          type: integer
        value:
          type: number
          format: double
        standard_error:
          type: number
          format: double
        p_value:
          type: number
          description: Of a two-sided Wald test against 0.
          format: double
        significant:
          type: boolean
          description: At 5%.
      type: object
      required:
      - term
      - power
      - value
      - standard_error
      - p_value
      - significant
      title: FittedCoefficient
    FixedFigures:
      properties:
        short_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: As `market.short_rate`.
        mean_reversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: As `market.mean_reversion`.
        long_run_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: As `market.long_run_rate`.
        rate_volatility:
          anyOf:
          - type: number
            maximum: 0.2
            minimum: 0.0
            format: double
          - type: 'null'
          description: As `market.rate_volatility`.
        bond_maturity:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: As `market.bond_maturity`.
        stock_volatility:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: As `market.stock_volatility`.
        stock_bond_correlation:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -1.0
            format: double
          - type: 'null'
          description: As `market.stock_bond_correlation`.
        rate_risk_price:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: -2.0
            format: double
          - type: 'null'
          description: As `market.rate_risk_price`.
        stock_risk_price:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: -2.0
            format: double
          - type: 'null'
          description: As `market.stock_risk_price`.
        equity_premium:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: 'The stock''s expected return over bills, a year: an arithmetic mean, not a compound one.
            It sets `stock_risk_price`.'
      additionalProperties: false
      type: object
      title: FixedFigures
      description: Figures to take as they are given, such as a house view of the equity premium. Rates are real.
    FollowedAnswer:
      type: string
      enum:
      - optimal
      - constrained
      title: FollowedAnswer
    Frontier:
      properties:
        riskless_payout:
          type: number
          description: The payout that can be had for certain.
          format: double
        slope:
          type: number
          format: double
        points:
          items:
            $ref: '#/components/schemas/FrontierPoint'
          type: array
        constrained_points:
          anyOf:
          - items:
              $ref: '#/components/schemas/ConstrainedFrontierPoint'
            type: array
          - type: 'null'
          description: The frontier inside `rules`, from the safest strategy up. Null without them.
      type: object
      required:
      - riskless_payout
      - slope
      - points
      - constrained_points
      title: Frontier
      description: 'The efficient frontier: expected payout = `riskless_payout` + `slope` × standard deviation.'
    FrontierPoint:
      properties:
        payout_sd:
          type: number
          format: double
        expected_payout:
          type: number
          format: double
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points:
          type: integer
          maximum: 1001.0
          minimum: 2.0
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
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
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
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
        parameter:
          $ref: '#/components/schemas/Parameter'
        expected_payouts:
          items:
            type: number
            format: double
          type: array
        lines:
          items:
            $ref: '#/components/schemas/SurfaceLine'
          type: array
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
    Gain:
      properties:
        total:
          type: number
          format: double
        draw:
          type: number
          format: double
        mix:
          type: number
          format: double
        claiming_age:
          type: number
          format: double
        annuity:
          type: number
          format: double
      type: object
      required:
      - total
      - draw
      - mix
      - claiming_age
      - annuity
      title: Gain
      description: Equivalent income above the default's, as a share of it. Each part adds to those before it.
    GlidePath:
      properties:
        ages:
          anyOf:
          - items:
              type: number
              maximum: 120.0
              minimum: 0.0
              format: double
            type: array
            maxItems: 130
            minItems: 1
          - type: 'null'
          description: 'Rising. Left out, with `stock_weights`: 90% stock to 40, 60% at 60, 50% at 65 and 30% at
            72.'
        stock_weights:
          anyOf:
          - items:
              type: number
              maximum: 1.0
              minimum: 0.0
              format: double
            type: array
            maxItems: 130
            minItems: 1
          - type: 'null'
          description: The fraction of the balance in stock at each of `ages`.
        cover_ages:
          anyOf:
          - items:
              type: number
              maximum: 120.0
              minimum: 0.0
              format: double
            type: array
            maxItems: 130
            minItems: 1
          - type: 'null'
          description: 'Rising. Default: `ages`.'
        cover:
          anyOf:
          - items:
              type: number
              maximum: 1000000000000.0
              minimum: 0.0
              format: double
            type: array
            maxItems: 130
            minItems: 1
          - type: 'null'
          description: 'The sum insured at each of `cover_ages`, in today''s money. Default: the least that the
            rules allow.'
        cover_salary_multiples:
          anyOf:
          - items:
              type: number
              maximum: 100.0
              minimum: 0.0
              format: double
            type: array
            maxItems: 130
            minItems: 1
          - type: 'null'
          description: 'In place of `cover`: the sum insured in years of the member''s salary at the time.'
      additionalProperties: false
      type: object
      title: GlidePath
      description: 'Stock weights and cover by age: linear between ages and flat outside. The rest is held in bonds.'
      examples:
      - ages:
        - 40
        - 60
        - 67
        cover:
        - 250000
        - 50000
        - 0
        stock_weights:
        - 0.9
        - 0.6
        - 0.5
    Goal:
      properties:
        expected_payout:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'K: the mean payout, at retirement or earlier death, in today''s money. It starts a new plan.'
        replacement_ratio:
          anyOf:
          - type: number
            maximum: 3.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Retirement income as a fraction of final salary. It needs `member.salary`.
        aspiration:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'To stay on an earlier plan: the `aspiration` of the answer being followed, indexed for inflation
            since.'
        benchmark:
          anyOf:
          - $ref: '#/components/schemas/Benchmark'
          - type: 'null'
          description: Match the plan's glide path in the mean and in bad markets, and do better in the middle.
            It needs `rules`.
        strategy:
          anyOf:
          - $ref: '#/components/schemas/GoalStrategy'
          - type: 'null'
          description: '`lifetime` seeks the highest equivalent income in retirement, and needs the `lifetime` block.
            `glide_path`

            stays on the glide path itself, where an earlier answer advised it. Both need `rules`.'
        total_income:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'Income a year from the account and the state pension together. It never asks for more than
            the glide path''s

            mean. It needs `rules` and `state_pension`.'
        total_replacement_ratio:
          anyOf:
          - type: number
            maximum: 3.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The same as a fraction of final salary. It also needs `member.salary`.
        floor:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A balance at retirement that the strategy defends, in today's money. It needs `rules`.
        death_benefit:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The balance plus the cover that a death should pay. It needs `rules`. Default, in a protected
            goal: what

            `member.household` needs, or else the balance plus the present value of the contributions that death
            would

            stop, after tax.'
      additionalProperties: false
      type: object
      title: Goal
      description: 'What the member aims for: exactly one of the first seven fields. `floor` and `death_benefit`
        go with any.


        A goal with `benchmark`, `strategy`, a total income, `floor` or `death_benefit` is protected, and needs
        `rules`.'
    GoalStrategy:
      type: string
      enum:
      - glide_path
      - lifetime
      title: GoalStrategy
    GompertzMakehamLaw:
      properties:
        polynomial:
          items:
            type: number
            format: double
          type: array
          maxItems: 8
          description: An empty list drops the term.
          examples:
          - - 0.00022
        exponent:
          items:
            type: number
            format: double
          type: array
          maxItems: 8
          description: An empty list drops the term.
          examples:
          - - -10.25
            - 0.1169
        origin_age:
          type: number
          maximum: 120.0
          minimum: 0.0
          description: In years.
          default: 22.0
          format: double
        first_age:
          type: integer
          maximum: 130.0
          minimum: 0.0
          description: The youngest age at which the law holds. Younger members are refused.
          default: 0
        last_age:
          type: integer
          maximum: 130.0
          minimum: 0.0
          description: The oldest age at which the law holds. Later retirement is refused.
          default: 130
      additionalProperties: false
      type: object
      required:
      - polynomial
      - exponent
      title: GompertzMakehamLaw
      description: μ(x) = Σ polynomial[i]·(x − origin_age)^i + exp(Σ exponent[i]·(x − origin_age)^i), a year.
    HazardAt:
      type: string
      enum:
      - mid_year
      - whole_age
      title: HazardAt
    Health:
      properties:
        status:
          type: string
          const: ok
          default: ok
      type: object
      required:
      - status
      title: Health
      description: A passed check.
    HistoryFigures:
      properties:
        period:
          items:
            type: string
          type: array
        bill_return:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
        bond_return:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
        stock_return:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
        inflation:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
        short_yield:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
          description: A year, on average over the period.
        long_yield:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
          description: A year, as last quoted in the period.
        indexed_yield:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
          description: An indexed bond's real yield, likewise.
      type: object
      required:
      - period
      - bill_return
      - bond_return
      - stock_return
      - inflation
      - short_yield
      - long_yield
      - indexed_yield
      title: HistoryFigures
      description: An item for each period, which is null where the figure is not known. All are nominal fractions
        but the last.
    HistoryFrequency:
      type: string
      enum:
      - monthly
      - quarterly
      - yearly
      title: HistoryFrequency
    HistoryInFull:
      properties:
        first:
          type: string
          examples:
          - '1928'
        last:
          type: string
          examples:
          - '2025'
        periods:
          type: integer
        name:
          type: string
        periods_a_year:
          type: integer
        series:
          items:
            $ref: '#/components/schemas/HistorySeries'
          type: array
        complete:
          anyOf:
          - $ref: '#/components/schemas/HistorySpan'
          - type: 'null'
          description: The longest run with bills, bonds, stocks and inflation, which is what a backtest uses. Null
            if none.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: Gaps, series that were worked out from others, and whatever was not read.
        id:
          type: string
          description: Give it as a calibration's `history`, or as `simulation.history.id`.
        created_at:
          type: string
          format: date-time
        by_period:
          $ref: '#/components/schemas/HistoryFigures'
      type: object
      required:
      - first
      - last
      - periods
      - name
      - periods_a_year
      - series
      - complete
      - warnings
      - id
      - created_at
      - by_period
      title: HistoryInFull
      description: An uploaded history, with its figures.
    HistoryOptions:
      properties:
        id:
          type: string
          maxLength: 200
          minLength: 1
          description: From `POST /v1/histories`.
        block_years:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: The mean length, in years, of the unbroken runs that each path is joined from. Default 10.
        first_year:
          anyOf:
          - type: integer
            maximum: 2999.0
            minimum: 1000.0
          - type: 'null'
          description: Earlier periods are left out.
        last_year:
          anyOf:
          - type: integer
            maximum: 2999.0
            minimum: 1000.0
          - type: 'null'
          description: Later periods are left out.
      additionalProperties: false
      type: object
      required:
      - id
      title: HistoryOptions
      description: Real markets in place of the model's. The strategies still believe `market`.
    HistoryPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/HistorySummary'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Send it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      title: HistoryPage
    HistorySeries:
      properties:
        name:
          type: string
          examples:
          - stock_return
        source:
          type: string
          description: The file and column that it came from, and how their figures were understood.
        first:
          type: string
        last:
          type: string
        periods:
          type: integer
          description: How many have a figure.
        yearly_average:
          type: number
          description: The compound return a year, or the mean yield, as a fraction. Check it against what you expect.
          format: double
      type: object
      required:
      - name
      - source
      - first
      - last
      - periods
      - yearly_average
      title: HistorySeries
      description: One series of a history.
    HistorySpan:
      properties:
        first:
          type: string
          examples:
          - '1928'
        last:
          type: string
          examples:
          - '2025'
        periods:
          type: integer
      type: object
      required:
      - first
      - last
      - periods
      title: HistorySpan
      description: A run of periods. A calendar year is written 1974, and any other period by its first month, 1974-10.
    HistorySummary:
      properties:
        first:
          type: string
          examples:
          - '1928'
        last:
          type: string
          examples:
          - '2025'
        periods:
          type: integer
        name:
          type: string
        periods_a_year:
          type: integer
        series:
          items:
            $ref: '#/components/schemas/HistorySeries'
          type: array
        complete:
          anyOf:
          - $ref: '#/components/schemas/HistorySpan'
          - type: 'null'
          description: The longest run with bills, bonds, stocks and inflation, which is what a backtest uses. Null
            if none.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: Gaps, series that were worked out from others, and whatever was not read.
        id:
          type: string
          description: Give it as a calibration's `history`, or as `simulation.history.id`.
        created_at:
          type: string
          format: date-time
      type: object
      required:
      - first
      - last
      - periods
      - name
      - periods_a_year
      - series
      - complete
      - warnings
      - id
      - created_at
      title: HistorySummary
      description: An uploaded history.
    HistoryUpload:
      properties:
        name:
          description: 'A label. Default: the files'' names.'
          type: string
          maxLength: 200
          minLength: 1
        country:
          description: Whose rows to read, where a file has a column of countries.
          type: string
          maxLength: 200
          minLength: 1
        sheet:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 20
          description: A workbook's sheet, by name or position from 1. Repeat it for several.
        column:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 20
          description: 'A heading, to choose that column among several that give one series. Or `MEANING=HEADING`,
            to say what a

            column holds, as in `real_stock_return_percent=Shares`. Repeat it for several.'
        unit:
          description: Of the returns, inflation and yields whose headings and cells do not say.
          $ref: '#/components/schemas/CensusRateUnit'
        terms:
          description: Whether returns and indexes whose headings do not say are before inflation is taken off,
            or after.
          $ref: '#/components/schemas/ReturnTerms'
        bond_maturity:
          description: The term in years of the bond whose `long_yield` is given. Bond returns are then worked out
            from it.
          type: number
          maximum: 50.0
          minimum: 1.0
          format: double
        frequency:
          description: 'The length of the history''s periods. Default: the longest that any file has, and at least
            a month.'
          $ref: '#/components/schemas/HistoryFrequency'
        first_year:
          description: Earlier periods are left out.
          type: integer
          maximum: 2999.0
          minimum: 1000.0
        last_year:
          description: Later periods are left out.
          type: integer
          maximum: 2999.0
          minimum: 1000.0
        dated_by:
          description: Whether a quarter's or a year's date falls in its first month or its last.
          $ref: '#/components/schemas/DatedBy'
        date_order:
          $ref: '#/components/schemas/DateOrder'
        decimal_mark:
          description: Needed only where every figure reads both ways, as 1,234 does.
          $ref: '#/components/schemas/DecimalMark'
        encoding:
          description: A text file's encoding, such as cp1252.
          type: string
          maxLength: 200
          minLength: 1
        file:
          items:
            type: string
            format: binary
            contentMediaType: application/octet-stream
          type: array
          description: CSV or Excel. Repeat it to join several files into one history.
      additionalProperties: false
      type: object
      required:
      - file
      title: HistoryUpload
      description: Files, and whatever they do not say about themselves.
    Holdings:
      properties:
        bond:
          type: number
          format: double
        stock:
          type: number
          format: double
        cash:
          type: number
          format: double
      type: object
      required:
      - bond
      - stock
      - cash
      title: Holdings
      description: The balance, split three ways. A negative figure is a short position or a loan.
    Household:
      properties:
        partner:
          anyOf:
          - type: boolean
          - type: 'null'
          description: True for a member who lives with a partner.
        homeowner:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'For the Age Pension''s assets test. Default: true, unless the household pays rent.'
        annual_rent:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The private rent that a household with no home of its own pays in a year. It adds rent assistance
            to the

            Age Pension. Default 0.'
        other_assets:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The household's savings and investments, apart from its home and its retirement accounts.
            Default 0.
        partner_balance:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The partner''s retirement account when the member retires, in today''s money. Under the
            Age Pension or a flat

            pension, the couple spend both accounts.'
        partner_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'In years at `as_of`. Default: the member''s.'
        partner_sex:
          anyOf:
          - $ref: '#/components/schemas/Sex'
          - type: 'null'
          description: 'For `lifetime` advice. Default: the member''s other sex.'
        partner_benefit:
          anyOf:
          - type: number
            maximum: 8000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'For `lifetime` advice: the monthly benefit that the partner gets, or will get once they
            claim. Default: a

            spouse''s benefit of half the member''s `pia`.'
        partner_claiming_age:
          anyOf:
          - type: number
            maximum: 70.0
            minimum: 62.0
            format: double
          - type: 'null'
          description: When `partner_benefit` starts. Default 67.
        has_dependants:
          anyOf:
          - type: boolean
          - type: 'null'
          description: False gives a protected goal the least cover that the rules allow.
        children:
          anyOf:
          - type: integer
            maximum: 20.0
            minimum: 0.0
          - type: 'null'
          description: 0 states that there are none.
        youngest_child_age:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: In place of `children_ages`.
        income_needed:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'What the family would lack each year if the member died. Default: `needs.income_share` of
            salary.'
        income_years:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Counted from today. Default: until the youngest child is `needs.support_to_age`, and for
            a partner at least

            `needs.partner_years` from the death.'
        debts:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The mortgage and any others, to be cleared at death or on disability. Default 0.
        debt_years:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'They fall evenly to 0 over these. Default: until retirement.'
        education_costs:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: For all the children. It falls evenly to 0 as the youngest reaches `needs.support_to_age`.
            Default 0.
        final_costs:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The funeral and the estate''s costs. Default: `needs.final_costs`.'
        other_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Held outside this plan. Default 0.
        children_ages:
          anyOf:
          - items:
              type: number
              maximum: 100.0
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: An empty list states that there are none.
          examples:
          - - 3
            - 7
      additionalProperties: false
      type: object
      title: Household
      description: 'Who and what a member has, for the Age Pension''s tests and for the death benefit that they
        need.


        The need is worked out once it is known whom the member supports: give `partner` and `children_ages`, or

        `income_years`, or `has_dependants` as false.'
    Illustration:
      properties:
        single_life_monthly:
          type: number
          format: double
        joint_life_monthly:
          type: number
          description: For two lives of the same age, with all of it going to the survivor.
          format: double
      type: object
      required:
      - single_life_monthly
      - joint_life_monthly
      title: Illustration
      description: 'The US lifetime income illustration: today''s balance as level monthly income.'
    ImprovementByAge:
      properties:
        sex:
          $ref: '#/components/schemas/Sex'
        age:
          items:
            type: integer
          type: array
        improvement:
          items:
            type: number
            format: double
          type: array
          description: The yearly fall in mortality, as a fraction. It is positive whichever sign the file used.
      type: object
      required:
      - sex
      - age
      - improvement
      title: ImprovementByAge
      description: Columns of equal length.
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points_per_year:
          type: integer
          maximum: 52.0
          minimum: 1.0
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
    ImprovementSign:
      type: string
      enum:
      - positive
      - negative
      title: ImprovementSign
      description: The sign that a scale gives to falling mortality. The SOA's MP scales are positive.
    ImprovementStudy:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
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
    InOptions:
      properties:
        holdings:
          items:
            $ref: '#/components/schemas/OptionHolding'
          type: array
        weights:
          $ref: '#/components/schemas/Holdings'
          description: The mix that they give.
        distance:
          type: number
          description: The share of the balance that is in a different asset from the ideal.
          format: double
        fee:
          type: number
          description: What they charge a year, as a fraction of the balance.
          format: double
      type: object
      required:
      - holdings
      - weights
      - distance
      - fee
      title: InOptions
      description: '`constrained.weights` as whole percentages of as few of the plan''s options as will do.'
    IncomeAssumptions:
      properties:
        to_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Default: the age at which it starts, plus `drawdown_years`. It is paid for whole years.'
        earning_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: 'Real, and after fees. Default: `market.long_run_rate` less `rules.asset_fee`.'
        annuity_loading:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: It costs 1 + this times its fair price. Default 0.
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: 'Default: `mortality`, with the matching retiree table in place of an employee table.'
        target:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: The total income that members are measured against. It never alters their advice.
        target_ratio:
          anyOf:
          - type: number
            maximum: 3.0
            minimum: 0.01
            format: double
          - type: 'null'
          description: The same as a fraction of final salary.
        on_track_chance:
          anyOf:
          - type: number
            maximum: 0.95
            minimum: 0.25
            format: double
          - type: 'null'
          description: The least chance of the target with which a member is on track. Default 0.5.
        most_extra_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fraction of salary. A member who would need more is told of a later retirement. Default
            0.1.
        latest_retirement_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Default 75.
      additionalProperties: false
      type: object
      title: IncomeAssumptions
      description: How a balance becomes total income, and the target that members are measured against.
    IncomeByAge:
      properties:
        age:
          items:
            type: number
            format: double
          type: array
          description: At the start of the year.
        account:
          items:
            type: number
            format: double
          type: array
          description: What the account pays, or the annuity that it bought.
        state_pension:
          items:
            type: number
            format: double
          type: array
        total:
          items:
            type: number
            format: double
          type: array
          description: Those two, and any annuity that the member already has.
        balance:
          items:
            type: number
            format: double
          type: array
          description: At the start of the year.
      type: object
      required:
      - age
      - account
      - state_pension
      - total
      - balance
      title: IncomeByAge
      description: Lists with one entry for each year, from the age at which income starts.
    IncomeContrast:
      properties:
        constrained:
          type: number
          format: double
        glide_path:
          type: number
          format: double
        gain:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: '`constrained` over `glide_path`, less 1. Null if `glide_path` is 0.'
        gain_se:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Its standard error, on shared scenarios.
        verdict:
          description: 'For the constrained strategy. It is `too_small_to_matter` if the gain or loss and two standard
            errors are each

            under 0.5%, and otherwise `too_close_to_call` within two standard errors.'
          $ref: '#/components/schemas/IncomeVerdict'
      type: object
      required:
      - constrained
      - glide_path
      - gain
      - gain_se
      - verdict
      title: IncomeContrast
      description: Equivalent income, in money a year, under the constrained strategy and under the glide path.
    IncomeRange:
      properties:
        p1:
          type: number
          format: double
        p5:
          type: number
          format: double
        p10:
          type: number
          format: double
        p25:
          type: number
          format: double
        p50:
          type: number
          format: double
        p75:
          type: number
          format: double
        p95:
          type: number
          format: double
      type: object
      required:
      - p1
      - p5
      - p10
      - p25
      - p50
      - p75
      - p95
      title: IncomeRange
      description: Total income, in money a year. `p5` is its 5th percentile.
    IncomeRangeByAge:
      properties:
        age:
          items:
            type: number
            format: double
          type: array
          description: The member's, at the start of the year.
        p5:
          items:
            type: number
            format: double
          type: array
        p50:
          items:
            type: number
            format: double
          type: array
        p95:
          items:
            type: number
            format: double
          type: array
        expected_balance:
          items:
            type: number
            format: double
          type: array
          description: The mean of what is then in the account.
        chance_alive:
          items:
            type: number
            format: double
          type: array
          description: The chance that the member, and any partner, are then alive.
      type: object
      required:
      - age
      - p5
      - p50
      - p95
      - expected_balance
      - chance_alive
      title: IncomeRangeByAge
      description: Total income in poor, middling and good markets, with one entry for each year. A couple's is
        while both live.
    IncomeRequest:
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Exact age in years at `as_of`. Give this or `birth_date`.
        birth_date:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        sex:
          anyOf:
          - $ref: '#/components/schemas/Sex'
          - type: 'null'
          description: Default `unspecified`, an even blend of male and female mortality.
        household:
          anyOf:
          - $ref: '#/components/schemas/Household'
          - type: 'null'
        aime:
          anyOf:
          - type: number
            maximum: 25000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Social Security''s AIME: the mean of the best 35 years of pay, a month. Default: estimated
            from `salary`.'
        pia:
          anyOf:
          - type: number
            maximum: 8000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The monthly benefit at full retirement age, from the member's Social Security statement.
            It wins over `aime`.
        claiming_age:
          anyOf:
          - type: number
            maximum: 70.0
            minimum: 62.0
            format: double
          - type: 'null'
          description: 'When this member claims Social Security. Default: `state_pension.claiming_age`.'
        balance:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          description: What is drawn down. A partner's account is added to it, from `household.partner_balance`.
          format: double
        salary:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A year's pay, from which Social Security is estimated where neither `pia` nor `aime` is known.
        benefit_paid:
          anyOf:
          - type: number
            maximum: 8000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The monthly benefit of someone who has claimed, before anything is withheld. It wins over
            every other fact.
        annuity_income:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: What a life annuity pays in a year. It is taken to be indexed to prices, and to end at the
            member's death.
        annuity_price:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: What that annuity cost. The Age Pension's assets test needs it.
        annuity_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The member's age when it was bought. The assets test needs this too.
        risk_aversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.risk_aversion`.'
        bequest:
          anyOf:
          - type: number
            maximum: 0.999
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.bequest`.'
      additionalProperties: false
      type: object
      required:
      - balance
      title: IncomeRequest
      description: Someone who has retired or is retiring now, and an advice request's assumptions. A goal plays
        no part.
      examples:
      - age: 67
        balance: 400000
        household:
          homeowner: true
          other_assets: 0
          partner: false
        lifetime: {}
        state_pension:
          scheme: au-age-pension
    IncomeSchedule:
      properties:
        level:
          type: number
          description: The total income that can be kept up until `to_age`. A year pays more where the least drawdown
            forces it to.
          format: double
        to_age:
          type: number
          format: double
        earning_rate:
          type: number
          description: The real return taken for the account and for the annuity.
          format: double
        by_age:
          $ref: '#/components/schemas/IncomeByAge'
        pension_afterwards:
          type: number
          description: The state pension that goes on after `to_age`, when the account is empty.
          format: double
        chance_of_outliving:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The chance that the member is alive at `to_age`. Null with the warning `no_mortality_in_retirement`.
        life_annuity:
          anyOf:
          - $ref: '#/components/schemas/LifeAnnuity'
          - type: 'null'
          description: The other choice. Null with the same warning.
      type: object
      required:
      - level
      - to_age
      - earning_rate
      - by_age
      - pension_afterwards
      - chance_of_outliving
      - life_annuity
      title: IncomeSchedule
      description: What one balance pays.
    IncomeVerdict:
      type: string
      enum:
      - too_small_to_matter
      - too_close_to_call
      - better
      - worse
      title: IncomeVerdict
    Incomes:
      properties:
        level:
          type: number
          description: The total income that can be kept up until `to_age`. A year pays more where the least drawdown
            forces it to.
          format: double
        to_age:
          type: number
          format: double
        earning_rate:
          type: number
          description: The real return taken for the account and for the annuity.
          format: double
        by_age:
          $ref: '#/components/schemas/IncomeByAge'
        pension_afterwards:
          type: number
          description: The state pension that goes on after `to_age`, when the account is empty.
          format: double
        chance_of_outliving:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The chance that the member is alive at `to_age`. Null with the warning `no_mortality_in_retirement`.
        life_annuity:
          anyOf:
          - $ref: '#/components/schemas/LifeAnnuity'
          - type: 'null'
          description: The other choice. Null with the same warning.
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAdvice'
          - type: 'null'
          description: What to draw and hold, to the end of life. Null without the `lifetime` block.
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/Illustration'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          description: The request with every default filled in. Posting it gives this answer.
          $ref: '#/components/schemas/IncomeRequest'
        model_version:
          type: string
      type: object
      required:
      - level
      - to_age
      - earning_rate
      - by_age
      - pension_afterwards
      - chance_of_outliving
      - life_annuity
      - lifetime
      - lifetime_illustration
      - warnings
      - assumptions
      - model_version
      title: Incomes
      description: A balance as income. For a couple under the Age Pension or a flat pension, it is the household's.
    IndexedBond:
      properties:
        maturity:
          type: number
          maximum: 50.0
          minimum: 0.0
          exclusiveMinimum: 0.0
          description: In years.
          format: double
        real_yield:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: 'As quoted, compounded twice a year. Default: the history''s last `indexed_yield`.'
      additionalProperties: false
      type: object
      required:
      - maturity
      title: IndexedBond
      description: An inflation-indexed bond, whose yield sets today's short rate. It is treated as paying no coupons.
    InsuranceGap:
      properties:
        members_compared:
          type: integer
          description: Those whose current cover the file gives.
        under_insured:
          type: integer
        shortfall:
          type: number
          description: The cover that the under-insured lack.
          format: double
        over_insured:
          type: integer
        excess:
          type: number
          description: The cover that the over-insured do not need.
          format: double
      type: object
      required:
      - members_compared
      - under_insured
      - shortfall
      - over_insured
      - excess
      title: InsuranceGap
      description: Current cover against advised cover, with negative advice taken as none. Within 10% counts as
        right.
    InvestmentOption:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          examples:
          - Balanced
        stock:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The fraction that it holds in stock. Default 0.
        bond:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The fraction that it holds in bond. Default 0.
        cash:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The fraction that it holds in cash. Default 0.
        fee:
          anyOf:
          - type: number
            maximum: 0.1
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fraction of the money in it, a year. Default 0.
      additionalProperties: false
      type: object
      required:
      - name
      title: InvestmentOption
      description: One of the plan's options. Its three fractions add up to 1.
    Job:
      properties:
        id:
          type: string
          examples:
          - 0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        kind:
          type: string
          description: '`simulation`, `comparison`, `retiree_simulation` or `census`. Later releases may add kinds.'
          examples:
          - simulation
        status:
          $ref: '#/components/schemas/JobStatus'
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The fraction of its chunks that are done.
          examples:
          - 0.4
          format: double
        result_url:
          type: string
          description: The path of its result, which answers 409 until the job has succeeded.
          examples:
          - /v1/simulations/0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24
        error:
          anyOf:
          - type: string
          - type: 'null'
          description: Why it failed.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        ended_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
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
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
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
    LawTerm:
      type: string
      enum:
      - polynomial
      - exponent
      title: LawTerm
    LegalFigures:
      properties:
        name:
          type: string
          examples:
          - au-age-pension 2026-09-20
        source:
          type: string
        assumptions:
          $ref: '#/components/schemas/Assumptions'
      type: object
      required:
      - name
      - source
      - assumptions
      title: LegalFigures
      description: One dated set of figures for a state pension, or for ASIC's estimate. The trustee must confirm
        them.
    LifeAnnuity:
      properties:
        income:
          type: number
          description: What the annuity pays.
          format: double
        price:
          type: number
          description: Of 1 a year, on the member's own cohort.
          format: double
        by_age:
          $ref: '#/components/schemas/IncomeByAge'
          description: For the same years as the level income. It goes on for life.
      type: object
      required:
      - income
      - price
      - by_age
      title: LifeAnnuity
      description: The whole balance spent on an income for the member's life, indexed to prices and paid monthly.
    LifetimeAdvice:
      properties:
        by_age:
          $ref: '#/components/schemas/IncomeRangeByAge'
        expected_estate:
          type: number
          description: The mean of what is left in the account at the last death.
          format: double
        chance_of_cut:
          type: number
          description: The chance that total income falls by over 10% from one year to the next, at least once in
            life.
          format: double
        draw:
          type: number
          description: From the account, or from both of a couple's.
          format: double
        weights:
          $ref: '#/components/schemas/LifetimeWeights'
        equivalent_income:
          type: number
          description: 'The sure and level income for life that is as good as this advice. A couple''s is for one
            person''s standard of

            living. It is 0 with the warning `year_with_no_income`.'
          format: double
        default_equivalent_income:
          type: number
          description: The same under the default.
          format: double
        annuity_share:
          type: number
          description: The share of today's balance to spend on a life annuity.
          format: double
        annuity_income:
          type: number
          description: What that annuity pays. A couple's pays in full while either lives.
          format: double
        claiming_age:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: When to claim Social Security, where that was chosen.
        gain:
          anyOf:
          - $ref: '#/components/schemas/Gain'
          - type: 'null'
          description: Null where the default's equivalent income is 0.
        default:
          $ref: '#/components/schemas/Drawdown'
          description: The glide path and the default draw, with no new annuity, and Social Security claimed as
            soon as can be.
        preferences:
          $ref: '#/components/schemas/Preferences'
      type: object
      required:
      - by_age
      - expected_estate
      - chance_of_cut
      - draw
      - weights
      - equivalent_income
      - default_equivalent_income
      - annuity_share
      - annuity_income
      - claiming_age
      - gain
      - default
      - preferences
      title: LifetimeAdvice
      description: What to draw and hold. With an annuity, `draw` and `weights` are for the rest of the balance.
    LifetimeAssumptions:
      properties:
        risk_aversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'ρ. At the default of 5, a sure 45,500 a year is as good as an even chance of 40,000 or 60,000.
            At 2 it

            takes 48,000, and at 8 only 43,800.'
        bequest:
          anyOf:
          - type: number
            maximum: 0.999
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'φ, from 0 to under 1: the share of each dollar above `bequest_threshold` that someone in
            their last year

            would leave and not spend. Default 0.'
        bequest_threshold:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'Default: one person''s income with an empty account, or 20,000 if that is more.'
        max_stock_by_age:
          anyOf:
          - items:
              $ref: '#/components/schemas/WeightFromAge'
            type: array
            maxItems: 121
          - type: 'null'
          description: 'Each limit holds from its age until the next one''s, on top of `rules.max_stock_weight`.
            It binds

            retirees and the lifetime goal, and no other goal.'
        max_annuity_share:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The most of the balance that may buy one. It needs `income.annuity_loading`. Default 0:
            none is offered.'
        default_draw:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The share of the balance that a retiree draws each year without advice, or the law''s least
            if that is

            more. Default 0.04.'
      additionalProperties: false
      type: object
      title: LifetimeAssumptions
      description: What retirees prefer, what they may hold and buy, and what they draw without advice.
    LifetimeIllustration:
      properties:
        table:
          type: string
          maxLength: 200
          minLength: 1
          description: The id of your upload of the year's unisex table.
        year:
          anyOf:
          - type: integer
            maximum: 2400.0
            minimum: 1600.0
          - type: 'null'
          description: Needed where the upload holds several years.
        interest_rate:
          type: number
          maximum: 0.25
          minimum: 0.0
          description: On the first business day of the statement's last month. It is nominal, and compounded yearly.
          format: double
      additionalProperties: false
      type: object
      required:
      - table
      - interest_rate
      title: LifetimeIllustration
      description: The basis of the lifetime income illustration of 29 CFR 2520.105-3.
    LifetimeWeights:
      properties:
        bond:
          type: number
          format: double
        stock:
          type: number
          format: double
        cash:
          type: number
          format: double
      type: object
      required:
      - bond
      - stock
      - cash
      title: LifetimeWeights
      description: Fractions of what stays in the account after the draw.
    MarketAssumptions:
      properties:
        short_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: 'r0: today''s real short rate. Default 0.02.'
        mean_reversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'κ: how fast the short rate returns to `long_run_rate`, a year. Default 0.5.'
        long_run_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
          description: 'r̄: the real rate that the short rate returns to. Default 0.02.'
        rate_volatility:
          anyOf:
          - type: number
            maximum: 0.2
            minimum: 0.0
            format: double
          - type: 'null'
          description: σr, a year. Default 0.02.
        bond_maturity:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'τB: the rolling zero-coupon bond''s term in years. Default 10.'
        stock_volatility:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: σS, a year. Default 0.2.
        stock_bond_correlation:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: -1.0
            format: double
          - type: 'null'
          description: ρSB, strictly between -1 and 1. Default 0.
        rate_risk_price:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: -2.0
            format: double
          - type: 'null'
          description: 'λr: the bond''s Sharpe ratio. Default 0.'
        stock_risk_price:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: -2.0
            format: double
          - type: 'null'
          description: 'λS: the Sharpe ratio of the stock''s own risk. Default 0.2.'
        inflation:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: -0.25
            format: double
          - type: 'null'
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
            format: double
          type: array
        balance:
          items:
            type: number
            format: double
          type: array
        bond:
          items:
            type: number
            format: double
          type: array
        stock:
          items:
            type: number
            format: double
          type: array
        cash:
          items:
            type: number
            format: double
          type: array
        premium:
          items:
            type: number
            format: double
          type: array
          description: A year.
        cover:
          items:
            type: number
            format: double
          type: array
        death_benefit:
          items:
            type: number
            format: double
          type: array
        contribution:
          items:
            type: number
            format: double
          type: array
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
              format: double
            - type: 'null'
          type: array
        stock:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
        cash:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
        premium:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
        cover:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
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
    MeansTest:
      properties:
        most_paid:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fortnight, with supplements.
        free_income:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fortnight.
        free_assets_homeowner:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        free_assets_no_home:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        assets_step:
          anyOf:
          - type: number
            maximum: 10000.0
            minimum: 1.0
            format: double
          - type: 'null'
        deeming_threshold:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        rent_threshold:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fortnight.
        most_rent_assistance:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fortnight.
      additionalProperties: false
      type: object
      title: MeansTest
      description: The Age Pension's rate and thresholds, for a single person or for a couple together.
    Measure:
      type: string
      enum:
      - mean
      - sd
      - p5
      - p25
      - p50
      - p75
      - p95
      - probability_of_goal
      title: Measure
    Member:
      properties:
        id:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: Your own reference, returned as `member_id`.
        birth_date:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Exact age in years at `as_of`. Give this or `birth_date`.
        retirement_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'In years. Default: from `member_defaults`.'
        sex:
          anyOf:
          - $ref: '#/components/schemas/Sex'
          - type: 'null'
          description: Default `unspecified`, an even blend of male and female mortality.
        balance:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          description: The account's balance today.
          format: double
        annual_contribution:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Everything paid in a year before tax, by employer and member. Give this, or `salary` and
            `contribution_rate`.
        salary:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A year's pay. With it, answers give retirement income and the replacement ratio.
        contribution_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Contributions as a fraction of salary: 12% is 0.12.'
        after_tax_contribution:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Paid in a year from taxed pay, on top of `annual_contribution` or `contribution_rate`. Roth
            deferrals are not among them. Default 0.
        member_deferral:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The part of a year''s before-tax contributions that the member pays: deferrals, Roth, catch-up
            and salary sacrifice. It is part of the total, and not on top of it.'
        needed_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The cover that the member''s dependants need: a floor until retirement, like the plan''s
            minimum.'
        occupation_factor:
          anyOf:
          - type: number
            maximum: 10.0
            minimum: 0.1
            format: double
          - type: 'null'
          description: Multiplies the price of cover. Default 1.
        cover_election:
          anyOf:
          - $ref: '#/components/schemas/CoverElection'
          - type: 'null'
          description: '`opted_in` gives cover whatever the member''s age, balance or inactivity. `opted_out` gives
            none.'
        opt_in_waived:
          anyOf:
          - type: boolean
          - type: 'null'
          description: True for a dangerous occupation, or other grounds on which age and balance do not withhold
            cover.
        highest_balance:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The highest that the balance has ever been. Default: today''s balance.'
        months_since_contribution:
          anyOf:
          - type: number
            maximum: 1500.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Default 0.
        disability_income:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'What the member would lack each year until the pension age. Default: `needs.disability_income_share`
            of

            salary, or 0 with no salary.'
        lost_contributions:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'A year''s, after tax. Default: `needs.lost_contribution_share` of what reaches the account.'
        care_costs:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Care and changes to the home, as one sum. Default: `needs.care_costs`.'
        other_disability_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Held outside this plan. Default: `needs.other_disability_cover`.'
        current_stock_weight:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The fraction of the balance that is in stock today. What a member holds never alters their
            advice.
        current_bond_weight:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The same for bonds. The rest is in cash. Default: all that is not in stock.'
        current_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The sum insured in this plan today.
        current_disability_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The same for total and permanent disability.
        aime:
          anyOf:
          - type: number
            maximum: 25000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Social Security''s AIME: the mean of the best 35 years of pay, a month. Default: estimated
            from `salary`.'
        pia:
          anyOf:
          - type: number
            maximum: 8000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The monthly benefit at full retirement age, from the member's Social Security statement.
            It wins over `aime`.
        claiming_age:
          anyOf:
          - type: number
            maximum: 70.0
            minimum: 62.0
            format: double
          - type: 'null'
          description: 'When this member claims Social Security. Default: `state_pension.claiming_age`.'
        risk_aversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.risk_aversion`.'
        bequest:
          anyOf:
          - type: number
            maximum: 0.999
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.bequest`.'
        household:
          anyOf:
          - $ref: '#/components/schemas/Household'
          - type: 'null'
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
            format: double
          - type: 'null'
          description: In years. Default 67.
        contribution_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fraction of salary, for a member who gives only a salary. It has no default.
      additionalProperties: false
      type: object
      title: MemberDefaults
      description: What holds for a member who does not say.
    MemberFileOptions:
      properties:
        columns:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 200
          description: '`field=Heading`, or `field=#3` for the third column. `field=` reads no column for that field.
            Several

            columns given for one amount or rate are added up. `ignore=#3` leaves one column out.'
          examples:
          - - balance=Closing Value
        other_columns:
          anyOf:
          - $ref: '#/components/schemas/OtherColumns'
          - type: 'null'
          description: With ignore, only the columns that `columns` names are read, and nothing is asked about the
            rest.
        units:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 200
          description: One column's own period, such as `#9=monthly`, or for rates `#9=percent` or `#9=fraction`.
          examples:
          - - '#9=monthly'
        codes:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 200
          description: What a code in a column means. A blank is `#4:=active`, and `#4:X=unknown` refuses the rows
            that hold X.
          examples:
          - - '#4:N=active'
        layout:
          anyOf:
          - type: string
            pattern: ^[0-9a-f]{12}$
          - type: 'null'
          description: 'The `file.layout` of an earlier census. A file with other headings is refused, since the
            positions in

            `columns` would no longer hold.'
        header_line:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          description: 'The line that holds the headings, or 0 if there is none. Default: found by its names.'
        sheet:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: A workbook's sheet, by name or by position from 1.
        encoding:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: A text file's encoding, such as cp1251.
        separator:
          anyOf:
          - $ref: '#/components/schemas/Separator'
          - type: 'null'
          description: What stands between a text file's cells.
        date_order:
          anyOf:
          - $ref: '#/components/schemas/DateOrder'
          - type: 'null'
          description: 'How 03/04/1980 is read: dmy is 3 April, and mdy is March 4.'
        date_system:
          anyOf:
          - $ref: '#/components/schemas/DateSystem'
          - type: 'null'
          description: 'The first year of dates given as bare day numbers. Default: the workbook''s own, or else
            1900.'
        decimal_mark:
          anyOf:
          - $ref: '#/components/schemas/DecimalMark'
          - type: 'null'
          description: With point, 1,234 is over a thousand. With comma, 1.234 is.
        rate_unit:
          anyOf:
          - $ref: '#/components/schemas/CensusRateUnit'
          - type: 'null'
          description: The unit of contribution rates that have no percent sign.
        ratio_unit:
          anyOf:
          - $ref: '#/components/schemas/CensusRateUnit'
          - type: 'null'
          description: The unit of replacement ratios, and of current weights, that have no percent sign.
        salary_period:
          anyOf:
          - $ref: '#/components/schemas/PayPeriod'
          - type: 'null'
          description: The period that salaries cover. per_pay takes it from each row's pay frequency.
        contribution_period:
          anyOf:
          - $ref: '#/components/schemas/PayPeriod'
          - type: 'null'
          description: The period that contribution amounts cover.
        sex_codes:
          anyOf:
          - $ref: '#/components/schemas/SexCodes'
          - type: 'null'
          description: What digits mean. superstream is 1 male, 2 female, and 0 or 3 unspecified.
        follow:
          anyOf:
          - $ref: '#/components/schemas/FollowedAnswer'
          - type: 'null'
          description: Whose aspiration is the goal, in a file that brings back both answers' aspirations.
        trust_ids:
          type: boolean
          description: Keep ids that look like names or tax numbers. Set it only if you know that they are neither.
          default: false
      additionalProperties: false
      type: object
      title: MemberFileOptions
      description: How to read a member file. Each is needed only where the file does not show it.
    MemberValuation:
      properties:
        age:
          type: number
          description: Exact age at `as_of`, in years.
          format: double
        annual_contribution:
          type: number
          description: C.
          format: double
        human_capital:
          type: number
          description: 'C·H: the present value of future contributions.'
          format: double
        effective_wealth:
          type: number
          description: The balance plus human capital.
          format: double
        a:
          type: number
          description: 'A: the price of 1 paid at death or retirement.'
          format: double
        b:
          type: number
          description: 'B: the price of the pricing kernel, paid at death or retirement.'
          format: double
        h:
          type: number
          description: 'H: the present value of a contribution of 1 a year.'
          format: double
        da_dr:
          type: number
          description: ∂A/∂r.
          format: double
        db_dr:
          type: number
          description: ∂B/∂r.
          format: double
        dh_dr:
          type: number
          description: ∂H/∂r.
          format: double
        lambda1:
          type: number
          description: λ1, the multiplier of the goal.
          format: double
        lambda2:
          type: number
          description: λ2, the multiplier of the budget.
          format: double
        force_of_mortality:
          type: number
          description: μ at the member's age, a year.
          format: double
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
    MortalityByAge:
      properties:
        sex:
          $ref: '#/components/schemas/Sex'
        age:
          items:
            type: integer
          type: array
        death_rate:
          items:
            type: number
            format: double
          type: array
          description: 'q(x): the chance of dying within a year of this birthday.'
        survival:
          items:
            type: number
            format: double
          type: array
          description: The chance of reaching this age from the first.
        life_expectancy:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
          description: In years. Null where more than 0.5% of lives of this age would outlive the table.
        temporary_life_expectancy:
          items:
            type: number
            format: double
          type: array
          description: The years that a life can expect before the table ends.
      type: object
      required:
      - sex
      - age
      - death_rate
      - survival
      - life_expectancy
      - temporary_life_expectancy
      title: MortalityByAge
      description: Columns of equal length.
    MortalityDifference:
      properties:
        by_age:
          $ref: '#/components/schemas/MeanAmounts'
        proportions:
          $ref: '#/components/schemas/MeanProportions'
        force_of_mortality:
          items:
            type: number
            format: double
          type: array
        human_capital:
          type: number
          format: double
        payout_sd:
          type: number
          format: double
      type: object
      required:
      - by_age
      - proportions
      - force_of_mortality
      - human_capital
      - payout_sd
      title: MortalityDifference
      description: Projected less static, at the same ages. `by_age.age` holds those ages.
    MortalityFit:
      properties:
        chosen:
          anyOf:
          - $ref: '#/components/schemas/FitCandidate'
          - type: 'null'
          description: The lowest BIC among the laws whose coefficients are all significant, or among all if none
            is.
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          description: The chosen law as a request's whole `mortality` block.
        candidates:
          items:
            $ref: '#/components/schemas/FitCandidate'
          type: array
        by_age:
          $ref: '#/components/schemas/FitByAge'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
      type: object
      required:
      - chosen
      - mortality
      - candidates
      - by_age
      - warnings
      title: MortalityFit
    MortalityKind:
      type: string
      enum:
      - law
      - life_table
      - projected_table
      - improvement_scale
      - deaths_and_exposures
      title: MortalityKind
      description: What a table holds. A projected table gives rates by age and calendar year.
    MortalityRates:
      properties:
        by_age:
          $ref: '#/components/schemas/MortalityByAge'
        mortality:
          description: The block with every default filled in.
          $ref: '#/components/schemas/MortalitySpec'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
      type: object
      required:
      - by_age
      - mortality
      - warnings
      title: MortalityRates
    MortalityRatesRequest:
      properties:
        mortality:
          anyOf:
          - $ref: '#/components/schemas/MortalitySpec'
          - type: 'null'
          examples:
          - improvement: mp-2020
            table: us-pri-2012
        sex:
          default: unspecified
          $ref: '#/components/schemas/Sex'
        birth_year:
          anyOf:
          - type: integer
            maximum: 2400.0
            minimum: 1600.0
          - type: 'null'
          description: Required with improvement, and to read a table by year along its diagonal.
          examples:
          - 1985
      additionalProperties: false
      type: object
      title: MortalityRatesRequest
      description: One cohort on a mortality basis.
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
            format: double
          type: array
          description: μ a year, at the ages of `by_age`.
        human_capital:
          type: number
          description: Today's value of future contributions.
          format: double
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
          description: The table for women, where `table` is for men alone. Members of unspecified sex get the even
            blend.
        improvement:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: number
            maximum: 0.1
            minimum: -0.1
            format: double
          - type: 'null'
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
            format: double
          - type: 'null'
          description: The same for women, where `improvement` is for men alone.
        base_year:
          anyOf:
          - type: integer
            maximum: 2400.0
            minimum: 1600.0
          - type: 'null'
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
          description: Read this one year of a table by age and calendar year, and not each member's cohort diagonal.
        multiplier:
          anyOf:
          - type: number
            maximum: 10.0
            minimum: 0.01
            format: double
          - type: 'null'
          description: 'Scales q for a table and the force for a law: 85% of the table is 0.85. Default 1.'
          examples:
          - 1.0
        gompertz_makeham:
          anyOf:
          - $ref: '#/components/schemas/GompertzMakehamLaw'
          - type: 'null'
      additionalProperties: false
      type: object
      title: MortalitySpec
      description: A table or a law, with optional cohort improvement. Left out, it is `us-pri-2012` with `mp-2020`.
      examples:
      - improvement: mp-2020
        table: us-pri-2012
    MortalityTable:
      properties:
        id:
          type: string
          description: Give it as `mortality.table` or, for a scale, `mortality.improvement`.
          examples:
          - us-pri-2012
        name:
          type: string
        description:
          type: string
          description: For an uploaded sheet, how it was read.
        source:
          type: string
          description: Where a named or library table was published.
        kind:
          anyOf:
          - $ref: '#/components/schemas/MortalityKind'
          - type: 'null'
          description: Null for a library file that cannot be used.
        refusal:
          anyOf:
          - $ref: '#/components/schemas/Notice'
          - type: 'null'
          description: Why a library file cannot be used.
        sexes:
          items:
            $ref: '#/components/schemas/Sex'
          type: array
        first_age:
          anyOf:
          - type: integer
          - type: 'null'
        last_age:
          anyOf:
          - type: integer
          - type: 'null'
          description: The oldest age that has a figure. A table carries a life to the birthday after it.
        first_year:
          anyOf:
          - type: integer
          - type: 'null'
        last_year:
          anyOf:
          - type: integer
          - type: 'null'
        base_year:
          anyOf:
          - type: integer
          - type: 'null'
          description: The calendar year that the rates describe, where it is known.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        created_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: When it was uploaded.
        year:
          anyOf:
          - type: integer
          - type: 'null'
          description: The calendar year shown, for a table or scale by year.
        rates:
          items:
            $ref: '#/components/schemas/MortalityByAge'
          type: array
          description: For each sex and, where there are both, their even blend. Empty for a scale.
        improvement:
          items:
            $ref: '#/components/schemas/ImprovementByAge'
          type: array
          description: Empty but for a scale.
      type: object
      required:
      - id
      - name
      - description
      - source
      - kind
      - refusal
      - sexes
      - first_age
      - last_age
      - first_year
      - last_year
      - base_year
      - warnings
      - created_at
      - year
      - rates
      - improvement
      title: MortalityTable
      description: A table with its figures.
    MortalityTablePage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/MortalityTableSummary'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Send it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      title: MortalityTablePage
    MortalityTableSummary:
      properties:
        id:
          type: string
          description: Give it as `mortality.table` or, for a scale, `mortality.improvement`.
          examples:
          - us-pri-2012
        name:
          type: string
        description:
          type: string
          description: For an uploaded sheet, how it was read.
        source:
          type: string
          description: Where a named or library table was published.
        kind:
          anyOf:
          - $ref: '#/components/schemas/MortalityKind'
          - type: 'null'
          description: Null for a library file that cannot be used.
        refusal:
          anyOf:
          - $ref: '#/components/schemas/Notice'
          - type: 'null'
          description: Why a library file cannot be used.
        sexes:
          items:
            $ref: '#/components/schemas/Sex'
          type: array
        first_age:
          anyOf:
          - type: integer
          - type: 'null'
        last_age:
          anyOf:
          - type: integer
          - type: 'null'
          description: The oldest age that has a figure. A table carries a life to the birthday after it.
        first_year:
          anyOf:
          - type: integer
          - type: 'null'
        last_year:
          anyOf:
          - type: integer
          - type: 'null'
        base_year:
          anyOf:
          - type: integer
          - type: 'null'
          description: The calendar year that the rates describe, where it is known.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        created_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: When it was uploaded.
      type: object
      required:
      - id
      - name
      - description
      - source
      - kind
      - refusal
      - sexes
      - first_age
      - last_age
      - first_year
      - last_year
      - base_year
      - warnings
      - created_at
      title: MortalityTableSummary
      description: A table, scale or set of deaths and exposures.
    MortalityUpload:
      properties:
        name:
          description: 'A label. Default: an XTbML table''s own name, or the file''s.'
          type: string
          maxLength: 200
          minLength: 1
        kind:
          $ref: '#/components/schemas/UploadKind'
        sex:
          description: Whom the figures are for, or which one of the file's sexes to keep. `unspecified` is a unisex
            table.
          $ref: '#/components/schemas/Sex'
        unit:
          $ref: '#/components/schemas/RateUnit'
        improvement_sign:
          $ref: '#/components/schemas/ImprovementSign'
        base_year:
          description: The calendar year that a life table describes, from which improvement will run.
          type: integer
          maximum: 2400.0
          minimum: 1600.0
        years:
          description: Whether the file's years are calendar years or years of birth.
          $ref: '#/components/schemas/YearKind'
        column:
          description: 'The header of the column to read, or words that the headers of the wanted columns share,
            or headers with

            commas between.'
          type: string
          maxLength: 200
          minLength: 1
        part:
          description: Which table of an XTbML file, or of the SOA library's CSV export, that holds several, from
            1.
          type: integer
          maximum: 99.0
          minimum: 1.0
        sheet:
          description: A workbook's sheet, by name or position from 1, or the men's and the women's with a comma
            between.
          type: string
          maxLength: 200
          minLength: 1
        encoding:
          description: A text file's encoding, such as cp1252.
          type: string
          maxLength: 200
          minLength: 1
        decimal_mark:
          description: Needed only where every figure reads both ways, as 1,234 does.
          $ref: '#/components/schemas/DecimalMark'
        file:
          type: string
          format: binary
          contentMediaType: application/octet-stream
          description: XTbML, CSV or Excel.
        exposures_file:
          description: The exposures, where `file` holds the deaths alone, as the Human Mortality Database gives
            them.
          type: string
          format: binary
          contentMediaType: application/octet-stream
      additionalProperties: false
      type: object
      required:
      - file
      title: MortalityUpload
      description: A file, and whatever it does not say about itself.
    Needs:
      properties:
        death_benefit:
          type: number
          description: The next four, less the two after them, and at least 0.
          format: double
        income:
          type: number
          description: The present value of the income to replace.
          format: double
        debts:
          type: number
          format: double
        education:
          type: number
          format: double
        final_costs:
          type: number
          format: double
        other_assets:
          type: number
          format: double
        other_cover:
          type: number
          format: double
        cover:
          type: number
          description: '`death_benefit` less the balance.'
          format: double
        unmet:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: What `constrained.cover` falls short of that by. Null without rules.
        most_unmet:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The largest such shortfall before retirement, if the balance grows as expected. Null unless
            the goal''s death

            benefit is this need.'
        most_unmet_age:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        by_age:
          $ref: '#/components/schemas/NeedsByAge'
      type: object
      required:
      - death_benefit
      - income
      - debts
      - education
      - final_costs
      - other_assets
      - other_cover
      - cover
      - unmet
      - most_unmet
      - most_unmet_age
      - by_age
      title: Needs
      description: What the member's household would need if they died today.
    NeedsAssumptions:
      properties:
        income_share:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'For a household that states no `income_needed`. The default, 0.6, leaves out tax and the
            member''s own

            spending.'
        support_to_age:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Default 21.
        partner_years:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Years from the death, but not past the member's retirement age. Default 5.
        final_costs:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Default 8,000.
        disability_income_share:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: For a member who states no `disability_income`. Default 0.6.
        disability_income_to_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Default: `state_pension.from_age`, or else 67.'
        lost_contribution_share:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fraction of what reaches the account, for a member who states no `lost_contributions`.
            Default 1.
        disability_debts:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: For a member who states no `debts`. Default 0.
        care_costs:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: As one sum. Default 0.
        other_disability_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Default 0.
      additionalProperties: false
      type: object
      title: NeedsAssumptions
      description: What a household is taken to need where it does not say.
    NeedsByAge:
      properties:
        age:
          items:
            type: number
            format: double
          type: array
        income:
          items:
            type: number
            format: double
          type: array
        debts:
          items:
            type: number
            format: double
          type: array
        education:
          items:
            type: number
            format: double
          type: array
        final_costs:
          items:
            type: number
            format: double
          type: array
        other_assets:
          items:
            type: number
            format: double
          type: array
        other_cover:
          items:
            type: number
            format: double
          type: array
        death_benefit:
          items:
            type: number
            format: double
          type: array
      type: object
      required:
      - age
      - income
      - debts
      - education
      - final_costs
      - other_assets
      - other_cover
      - death_benefit
      title: NeedsByAge
      description: Lists with one entry for today, and one for each birthday before retirement.
    Notice:
      properties:
        code:
          type: string
          description: Stable, for programs. Later releases may add codes.
          examples:
          - borrows_or_shorts
        message:
          type: string
          description: For people. Its wording may change.
        values:
          anyOf:
          - $ref: '#/components/schemas/NoticeValues'
          - type: 'null'
          description: 'What the message quotes, by name. The names may change with the wording. Null in what release
            0.1.0

            stored.'
      type: object
      required:
      - code
      - message
      - values
      title: Notice
      description: Something to know before acting on an answer.
    NoticeValues:
      additionalProperties: true
      type: object
    OptedIn:
      properties:
        cover:
          type: number
          format: double
        premium:
          type: number
          description: In money a year.
          format: double
        expected_payout:
          type: number
          format: double
        payout_sd:
          type: number
          format: double
        disability_cover:
          type: number
          default: 0.0
          format: double
        disability_premium:
          type: number
          default: 0.0
          format: double
      type: object
      required:
      - cover
      - premium
      - expected_payout
      - payout_sd
      - disability_cover
      - disability_premium
      title: OptedIn
      description: The constrained answer with `member.cover_election` set to `opted_in`.
    OptionHolding:
      properties:
        name:
          type: string
        percent:
          type: integer
          description: From 1 to 100.
      type: object
      required:
      - name
      - percent
      title: OptionHolding
      description: The part of the balance to hold in one investment option.
    OtherColumns:
      type: string
      enum:
      - check
      - ignore
      title: OtherColumns
    Outcome:
      properties:
        payout:
          $ref: '#/components/schemas/Payout'
        retirement_income:
          $ref: '#/components/schemas/Distribution'
          description: The payout spread over `drawdown_years`, in money a year.
        replacement_ratio:
          anyOf:
          - $ref: '#/components/schemas/Distribution'
          - type: 'null'
          description: Retirement income over expected final salary. Null without a salary.
        total_income:
          anyOf:
          - $ref: '#/components/schemas/SimulatedIncome'
          - type: 'null'
          description: With the state pension, for a member who lives to retire. Null without `state_pension`.
        equivalent_income:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The sure, level income for life that the strategy is worth, in money a year, to a member
            who lives to retire

            and then follows the best draw and mix. Null without `rules` and `lifetime`, or if the state pension
            is unknown.'
        equivalent_income_se:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        probability_ever_negative:
          type: number
          description: The chance of being alive and in debt on some birthday, or at retirement.
          format: double
        by_age:
          $ref: '#/components/schemas/SimulatedAges'
        closed_form:
          anyOf:
          - $ref: '#/components/schemas/PayoutMoments'
          - type: 'null'
          description: 'For `optimal`: the payout under continuous trading.'
        tracking_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'For `optimal`: the root mean square, in money, of the balance at retirement less the paper''s
            W*. Null on a

            history or under a stress test.'
        probability_below_floor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: A survivor's chance of retiring below the advice's `floor`. Null where it has none.
        cohorts:
          items:
            $ref: '#/components/schemas/Cohort'
          type: array
          description: 'On a history: every starting year that leaves time to reach retirement, in order.'
        worst_cohorts:
          items:
            $ref: '#/components/schemas/Cohort'
          type: array
          description: The five of those with the lowest balances, the lowest first.
      type: object
      required:
      - payout
      - retirement_income
      - replacement_ratio
      - total_income
      - equivalent_income
      - equivalent_income_se
      - probability_ever_negative
      - by_age
      - closed_form
      - tracking_error
      - probability_below_floor
      - cohorts
      - worst_cohorts
      title: Outcome
      description: What came of following one strategy.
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
    PayPeriod:
      type: string
      enum:
      - annual
      - quarterly
      - monthly
      - semi_monthly
      - fortnightly
      - weekly
      - per_pay
      title: PayPeriod
    Payout:
      properties:
        mean:
          type: number
          format: double
        sd:
          type: number
          format: double
        p5:
          type: number
          format: double
        p25:
          type: number
          format: double
        p50:
          type: number
          format: double
        p75:
          type: number
          format: double
        p95:
          type: number
          format: double
        mean_se:
          type: number
          description: The mean's standard error. Like `sd_se`, it measures sampling alone, not the length of a
            step.
          format: double
        sd_se:
          type: number
          format: double
        probability_of_goal:
          type: number
          description: The chance of a payout of at least the result's `goal`.
          format: double
        probability_below_zero:
          type: number
          format: double
      type: object
      required:
      - mean
      - sd
      - p5
      - p25
      - p50
      - p75
      - p95
      - mean_se
      - sd_se
      - probability_of_goal
      - probability_below_zero
      title: Payout
      description: 'What the account pays, in money: the balance at retirement, or the death benefit at an earlier
        death.'
    PayoutMoments:
      properties:
        mean:
          type: number
          format: double
        sd:
          type: number
          format: double
      type: object
      required:
      - mean
      - sd
      title: PayoutMoments
      description: A payout's mean and standard deviation, in money.
    PensionScheme:
      type: string
      enum:
      - au-age-pension
      - us-social-security
      - flat
      title: PensionScheme
    Plan:
      properties:
        name:
          type: string
          examples:
          - acme
        version:
          type: integer
          description: From 1. The ETag is this number in double quotes.
          examples:
          - 1
        created_at:
          type: string
          format: date-time
          description: When this version was stored.
        assumptions:
          description: As they were sent. Edit these and send them back to make a new version.
          $ref: '#/components/schemas/Assumptions'
        effective:
          description: The same, filled in from the preset and the defaults that were in force when it was stored.
          $ref: '#/components/schemas/Assumptions'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: Those that every answer on this version will carry. Answers may also warn of later corrections
            to its preset.
      type: object
      required:
      - name
      - version
      - created_at
      - assumptions
      - effective
      - warnings
      title: Plan
      description: One version of a plan, with its assumptions.
    PlanPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/PlanVersion'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Send it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      title: PlanPage
      description: A page of plans, or of one plan's versions.
    PlanVersion:
      properties:
        name:
          type: string
          examples:
          - acme
        version:
          type: integer
          description: From 1. The ETag is this number in double quotes.
          examples:
          - 1
        created_at:
          type: string
          format: date-time
          description: When this version was stored.
      type: object
      required:
      - name
      - version
      - created_at
      title: PlanVersion
      description: One version of a plan.
    Preferences:
      properties:
        risk_aversion:
          type: number
          format: double
        bequest:
          type: number
          format: double
        bequest_threshold:
          type: number
          format: double
        gamble_low:
          type: number
          format: double
        gamble_high:
          type: number
          format: double
        given_up_to_avoid_gamble:
          type: number
          description: What they would give up each year, from the average, to avoid an even chance of those two
            incomes for life.
          format: double
        estate:
          type: number
          format: double
        given_up_to_leave_estate:
          type: number
          description: What they would give up each year to leave that estate, and not nothing.
          format: double
      type: object
      required:
      - risk_aversion
      - bequest
      - bequest_threshold
      - gamble_low
      - gamble_high
      - given_up_to_avoid_gamble
      - estate
      - given_up_to_leave_estate
      title: Preferences
      description: The preferences that were used, and what they mean for one person who lives on the coming year's
        income.
    PremiumRates:
      properties:
        age_basis:
          $ref: '#/components/schemas/AgeBasis'
        ages:
          items:
            type: integer
            maximum: 120.0
            minimum: 0.0
          type: array
          maxItems: 121
          minItems: 1
          description: Rising. Rates grow geometrically between them. They must span each member's years of cover.
          examples:
          - - 16
            - 30
            - 40
            - 50
            - 60
            - 70
        male:
          anyOf:
          - items:
              type: number
              maximum: 1000.0
              exclusiveMinimum: 0.0
              format: double
            type: array
            maxItems: 121
            minItems: 1
          - type: 'null'
          examples:
          - - 0.45
            - 0.5
            - 0.9
            - 1.9
            - 5.2
            - 14.0
        female:
          anyOf:
          - items:
              type: number
              maximum: 1000.0
              exclusiveMinimum: 0.0
              format: double
            type: array
            maxItems: 121
            minItems: 1
          - type: 'null'
          examples:
          - - 0.2
            - 0.3
            - 0.6
            - 1.6
            - 3.9
            - 10.0
        unisex:
          anyOf:
          - items:
              type: number
              maximum: 1000.0
              exclusiveMinimum: 0.0
              format: double
            type: array
            maxItems: 121
            minItems: 1
          - type: 'null'
          description: 'For members of unspecified sex. Default: the mean of `male` and `female`.'
          examples:
          - - 0.3
            - 0.4
            - 0.7
            - 1.7
            - 4.5
            - 12.0
      additionalProperties: false
      type: object
      required:
      - age_basis
      - ages
      title: PremiumRates
      description: An insurer's yearly premiums for each 1,000 of cover. Give `male` and `female`, or `unisex`,
        or all three.
    Preset:
      properties:
        name:
          type: string
        description:
          type: string
        figures_for:
          type: string
          description: The year whose legal figures it holds.
        assumptions:
          $ref: '#/components/schemas/Assumptions'
        sources:
          items:
            $ref: '#/components/schemas/PresetSource'
          type: array
      type: object
      required:
      - name
      - description
      - figures_for
      - assumptions
      - sources
      title: Preset
      description: 'Assumptions for one kind of plan. The trustee must confirm them: they change with the law.'
    PresetList:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Preset'
          type: array
        legal_figures:
          items:
            $ref: '#/components/schemas/LegalFigures'
          type: array
      type: object
      required:
      - items
      - legal_figures
      title: PresetList
      description: Every preset, and every set of legal figures.
    PresetName:
      type: string
      enum:
      - au-super
      - us-401k
      title: PresetName
    PresetSource:
      properties:
        fields:
          items:
            type: string
          type: array
        source:
          type: string
      type: object
      required:
      - fields
      - source
      title: PresetSource
      description: Where some of a preset's values come from.
    ProblemDetails:
      description: An RFC 9457 problem document.
      properties:
        type:
          default: about:blank
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        errors:
          description: Each bad field. A 422 has at least one.
          items:
            $ref: '#/components/schemas/FieldError'
          type: array
        questions:
          description: In a 422 about a file, every question that is open. Send the file again with the options
            of each true answer.
          items:
            $ref: '#/components/schemas/Question'
          type: array
      required:
      - type
      - title
      - status
      - detail
      - errors
      - questions
      title: ProblemDetails
      type: object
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
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points_per_year:
          type: integer
          maximum: 52.0
          minimum: 1.0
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
    Question:
      description: Something that a file leaves open.
      properties:
        field:
          description: The option that settles it.
          examples:
          - columns
          type: string
        text:
          type: string
        answers:
          description: Empty where only a change to the file can settle it.
          items:
            $ref: '#/components/schemas/Answer'
          type: array
        columns:
          description: The positions, from 1, of any columns whose field is in doubt.
          items:
            type: integer
          type: array
        conditional:
          default: false
          description: Whether it arises only under some answers to the other questions. Skip it if it does not
            apply.
          type: boolean
      required:
      - field
      - text
      - answers
      - columns
      - conditional
      title: Question
      type: object
    RateUnit:
      type: string
      enum:
      - fraction
      - percent
      - per_thousand
      - per_hundred_thousand
      title: RateUnit
      description: 'How a file writes its rates: 0.002 is 0.2 percent, 2 per thousand or 200 per hundred thousand.'
    RealRate:
      type: string
      enum:
      - past_year
      - same_period
      - nominal
      title: RealRate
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
          description: 'I*: the life-insurance premium, in money a year.'
          format: double
        cover:
          type: number
          description: The sum insured.
          format: double
        death_benefit:
          type: number
          description: 'M*: the balance plus the cover.'
          format: double
        expected_payout:
          type: number
          description: The mean of what the account pays at retirement, or at earlier death.
          format: double
        payout_sd:
          type: number
          description: That payout's standard deviation.
          format: double
        aspiration:
          type: number
          description: 'γ = λ1/2, the payout that the strategy steers towards. Send it back as the goal to stay
            on this plan. Under

            rules, send `next_goal` instead.'
          format: double
        retirement_income:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The expected payout spread over `drawdown_years`, in money a year. Null without a salary.
        replacement_ratio:
          anyOf:
          - type: number
            format: double
          - type: 'null'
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
    RefusedRow:
      properties:
        line:
          type: integer
          description: The line of the file, or row of the sheet, on which it starts.
        member_id:
          anyOf:
          - type: string
          - type: 'null'
        column:
          anyOf:
          - type: string
          - type: 'null'
          description: 'The heading, or the position as #3. Null where no one column is at fault.'
        field:
          anyOf:
          - type: string
          - type: 'null'
          description: The member's field, or the assumption, at fault. Null where the whole row is.
          examples:
          - balance
        cause:
          type: string
      type: object
      required:
      - line
      - member_id
      - column
      - field
      - cause
      title: RefusedRow
      description: A row that got no advice.
    RetireeSimulationOptions:
      properties:
        paths:
          type: integer
          maximum: 200000.0
          minimum: 1.0
          description: Rounded up to a multiple of 8, and to at least 16.
          default: 10000
        seed:
          anyOf:
          - type: integer
            maximum: 9007199254740991.0
            minimum: 0.0
            format: int64
          - type: 'null'
          description: The same seed and request give the same result. Left out, one is drawn and reported.
        history:
          anyOf:
          - $ref: '#/components/schemas/HistoryOptions'
          - type: 'null'
        stress:
          anyOf:
          - $ref: '#/components/schemas/StressOptions'
          - type: 'null'
          description: It strikes now.
      additionalProperties: false
      type: object
      title: RetireeSimulationOptions
      description: Which markets, and how many paths of them.
    RetireeSimulationRequest:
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Exact age in years at `as_of`. Give this or `birth_date`.
        birth_date:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        sex:
          anyOf:
          - $ref: '#/components/schemas/Sex'
          - type: 'null'
          description: Default `unspecified`, an even blend of male and female mortality.
        household:
          anyOf:
          - $ref: '#/components/schemas/Household'
          - type: 'null'
        aime:
          anyOf:
          - type: number
            maximum: 25000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Social Security''s AIME: the mean of the best 35 years of pay, a month. Default: estimated
            from `salary`.'
        pia:
          anyOf:
          - type: number
            maximum: 8000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The monthly benefit at full retirement age, from the member's Social Security statement.
            It wins over `aime`.
        claiming_age:
          anyOf:
          - type: number
            maximum: 70.0
            minimum: 62.0
            format: double
          - type: 'null'
          description: 'When this member claims Social Security. Default: `state_pension.claiming_age`.'
        balance:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          description: What is drawn down. A partner's account is added to it, from `household.partner_balance`.
          format: double
        salary:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A year's pay, from which Social Security is estimated where neither `pia` nor `aime` is known.
        benefit_paid:
          anyOf:
          - type: number
            maximum: 8000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The monthly benefit of someone who has claimed, before anything is withheld. It wins over
            every other fact.
        annuity_income:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: What a life annuity pays in a year. It is taken to be indexed to prices, and to end at the
            member's death.
        annuity_price:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: What that annuity cost. The Age Pension's assets test needs it.
        annuity_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The member's age when it was bought. The assets test needs this too.
        risk_aversion:
          anyOf:
          - type: number
            maximum: 20.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.risk_aversion`.'
        bequest:
          anyOf:
          - type: number
            maximum: 0.999
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The member''s own. Default: `lifetime.bequest`.'
        simulation:
          $ref: '#/components/schemas/RetireeSimulationOptions'
      additionalProperties: false
      type: object
      required:
      - balance
      title: RetireeSimulationRequest
      description: A request for income with a `lifetime` block, and how to simulate it.
      examples:
      - age: 67
        balance: 400000
        household:
          homeowner: true
          other_assets: 0
          partner: false
        lifetime: {}
        simulation:
          seed: 1
        state_pension:
          scheme: au-age-pension
    RetireeSimulationResult:
      properties:
        advised:
          $ref: '#/components/schemas/SimulatedProspects'
        default:
          $ref: '#/components/schemas/SimulatedProspects'
        gain:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share by which the advice's equivalent income is above the default's. Null where that
            is 0.
        advice:
          $ref: '#/components/schemas/Incomes'
          description: What `/v1/incomes` answers. It bears no history and no stress.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        paths:
          type: integer
        seed:
          type: integer
        assumptions:
          description: The request with every default and the seed filled in. Posting it gives this result.
          $ref: '#/components/schemas/RetireeSimulationRequest'
        model_version:
          type: string
      type: object
      required:
      - advised
      - default
      - gain
      - advice
      - warnings
      - paths
      - seed
      - assumptions
      - model_version
      title: RetireeSimulationResult
      description: The advice and the default, followed on the same markets. Money is in today's money.
    RetirementCohort:
      properties:
        before_pension:
          type: boolean
          description: Whether these members retire before their state pension starts.
        partner:
          type: boolean
          description: Whether they are known to have partners.
        from_balance:
          type: number
          description: The member's own. A saver's is the median at retirement.
          format: double
        to_balance:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        members:
          type: integer
        sampled:
          type: integer
        option:
          type: string
          description: The investment option to hold for life.
        draw_multiple:
          type: number
          description: The draw, as a multiple of the default's.
          format: double
        annuity_share:
          type: number
          format: double
        gain:
          type: number
          description: Under the rule.
          format: double
        least_gain:
          type: number
          description: Under the rule, for the member sampled whom it suits least.
          format: double
        full_gain:
          type: number
          description: Under each member's own advice.
          format: double
        share_kept:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: '`gain` over `full_gain`. Null where there is next to nothing to gain.'
      type: object
      required:
      - before_pension
      - partner
      - from_balance
      - to_balance
      - members
      - sampled
      - option
      - draw_multiple
      - annuity_share
      - gain
      - least_gain
      - full_gain
      - share_kept
      title: RetirementCohort
      description: 'Retirees and those within five years of retiring who are alike in household and balance, with
        the simple rule

        that serves them best. Gains are in equivalent income over the default, as a share of it, and are means
        over the

        members sampled.'
    RetirementTotals:
      properties:
        retirees:
          type: integer
        balance:
          type: number
          format: double
        draw:
          type: number
          description: In the coming year, under the advice.
          format: double
        default_draw:
          type: number
          format: double
        cohorts:
          items:
            $ref: '#/components/schemas/RetirementCohort'
          type: array
          description: Those that have at least five members.
        members_not_shown:
          type: integer
          description: The members of the other cohorts.
      type: object
      required:
      - retirees
      - balance
      - draw
      - default_draw
      - cohorts
      - members_not_shown
      title: RetirementTotals
      description: The retirees advised, and the fund's cohorts.
    ReturnTerms:
      type: string
      enum:
      - nominal
      - real
      title: ReturnTerms
    Rules:
      properties:
        preset:
          anyOf:
          - $ref: '#/components/schemas/PresetName'
          - type: 'null'
          description: Supplies the rules, and the mortality, that are left out. See `GET /v1/presets`.
        max_stock_weight:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The most of the balance that may be in stock. Default 1.
        max_premium_share:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The most that all premiums may be, as a fraction of contributions before tax. It wins over
            a floor on cover.

            Default: no limit.'
        max_premium_salary_share:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The same as a fraction of salary, for a member who gives one. The lower of the two holds.
            Default: no limit.'
        max_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Default: no limit.'
        min_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The least cover for an eligible member. The highest of the three `min_cover` fields holds.
            Default 0.
        min_cover_by_age:
          anyOf:
          - items:
              $ref: '#/components/schemas/AmountFromAge'
            type: array
            maxItems: 121
          - type: 'null'
        min_cover_salary_multiple:
          anyOf:
          - type: number
            maximum: 50.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Times today's salary, for a member who gives one.
        cover_unit:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Cover is sold in multiples of this. Default 0: in any amount.'
        premium_loading:
          anyOf:
          - type: number
            maximum: 5.0
            minimum: -0.9
            format: double
          - type: 'null'
          description: 'Cover costs 1 + this times the member''s force of mortality: 30% dearer than fair is 0.3.
            Default 0.'
        premium_rates:
          anyOf:
          - $ref: '#/components/schemas/PremiumRates'
          - type: 'null'
          description: The insurer's own prices, in place of a loading.
        disability_rates:
          anyOf:
          - $ref: '#/components/schemas/PremiumRates'
          - type: 'null'
          description: The insurer's prices for total and permanent disability. Giving them turns that cover on.
        min_disability_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The least for an eligible member. Default 0.
        max_disability_cover:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Default: no limit.'
        disability_until_age:
          anyOf:
          - type: integer
            maximum: 120.0
            minimum: 0.0
          - type: 'null'
          description: 'On that birthday. Default: where `disability_rates` end.'
        disability_within_death:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'Whether disability cover may not exceed death cover. Death cover that follows a need then
            rises to carry it.

            Default false.'
        unisex:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Ignore the member's sex, in prices and in mortality, `optimal`'s too. Default false.
        asset_fee:
          anyOf:
          - type: number
            maximum: 0.1
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fraction of the balance, a year. Default 0.
        flat_fee:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Money a year. Default 0.
        fee_cap:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The most that both fees together may be, as a fraction of a balance under `fee_cap_below`.
            Default: no limit.'
        fee_cap_below:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Default: any balance.'
        contribution_tax:
          anyOf:
          - type: number
            maximum: 0.9
            minimum: 0.0
            format: double
          - type: 'null'
          description: A fraction of before-tax contributions. Default 0.
        low_income_offset:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The most `contribution_tax` that is refunded in a year in which salary is at most `low_income_limit`,
            as

            Australia''s low income super tax offset refunds it. Default 0.'
        low_income_limit:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Required with `low_income_offset`.
        earnings_tax:
          anyOf:
          - type: number
            maximum: 0.9
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'A fraction of nominal earnings, with a credit for losses. Give the rate that the fund really
            bears, after

            franking credits and any discount on gains. Default 0.'
        assumed_inflation:
          anyOf:
          - type: number
            maximum: 0.2
            minimum: 0.0
            format: double
          - type: 'null'
          description: The inflation that `earnings_tax` falls on, where `market.inflation` is 0 or left out. Default
            0.
        premiums_deductible:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether premiums earn back `contribution_tax`. Default false.
        contribution_cap:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The most that can be paid in a year, before tax. The excess stays outside the account. Default:
            no limit.'
        cap_includes_after_tax:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether `member.after_tax_contribution` must fit under `contribution_cap` too. Default false.
        deferral_cap:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The most of `member.member_deferral` that can be paid in a year. Default: no limit.'
        catch_up_by_age:
          anyOf:
          - items:
              $ref: '#/components/schemas/AmountFromAge'
            type: array
            maxItems: 121
          - type: 'null'
          description: Added to `contribution_cap` and `deferral_cap`, for all of the calendar year in which an
            age is reached.
        max_salary_share:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'The most that can be paid in, as a fraction of salary, for a member who gives one. Default:
            no limit.'
        max_salary:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Pay above this earns nothing at a `contribution_rate`. It does not cut a stated `annual_contribution`.

            Default: no limit.'
        cover_from_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A younger member has no cover unless they opt in. Default 0.
        cover_from_balance:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: A member whose balance has never reached this has no cover unless they opt in. Default 0.
        inactive_months:
          anyOf:
          - type: number
            maximum: 1500.0
            minimum: 0.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'Cover ends after this many months with no contribution, unless the member opts in. Default:
            never.'
      additionalProperties: false
      type: object
      title: Rules
      description: 'A plan''s limits, prices and charges. Money is in today''s money.


        There is never shorting, borrowing, negative cover or a negative balance. The three `min_cover` fields

        override a plan''s or a preset''s together, and so do `premium_loading` and `premium_rates`.'
    Scheme:
      type: string
      enum:
      - exact
      - euler
      title: Scheme
    Sensitivity:
      properties:
        member_id:
          anyOf:
          - type: string
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          description: The advice request studied, with every default filled in.
          $ref: '#/components/schemas/AdviceRequest'
        model_version:
          type: string
        parameter:
          $ref: '#/components/schemas/Parameter'
        runs:
          items:
            $ref: '#/components/schemas/SensitivityRun'
          type: array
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        points_per_year:
          type: integer
          maximum: 52.0
          minimum: 1.0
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
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
      type: object
      required:
      - optimal
      - by_age
      - proportions
      - value
      - warnings
      title: SensitivityRun
      description: The projection at one value of the parameter.
    Separator:
      type: string
      enum:
      - comma
      - semicolon
      - tab
      - pipe
      - spaces
      title: Separator
    Sex:
      type: string
      enum:
      - male
      - female
      - unspecified
      title: Sex
    SexCodes:
      type: string
      enum:
      - superstream
      - zero_male
      - zero_female
      title: SexCodes
    SimulatedAges:
      properties:
        age:
          items:
            type: number
            format: double
          type: array
        balance:
          $ref: '#/components/schemas/Fan'
        bond:
          $ref: '#/components/schemas/Fan'
        stock:
          $ref: '#/components/schemas/Fan'
        premium:
          $ref: '#/components/schemas/Fan'
          description: A year.
        cover:
          $ref: '#/components/schemas/Fan'
        death_benefit:
          $ref: '#/components/schemas/Fan'
          description: The balance plus the cover.
      type: object
      required:
      - age
      - balance
      - bond
      - stock
      - premium
      - cover
      - death_benefit
      title: SimulatedAges
      description: 'The account of a member who is still alive: today, on each birthday and at retirement.'
    SimulatedIncome:
      properties:
        p5:
          type: number
          format: double
        p25:
          type: number
          format: double
        p50:
          type: number
          format: double
        p75:
          type: number
          format: double
        p95:
          type: number
          format: double
      type: object
      required:
      - p5
      - p25
      - p50
      - p75
      - p95
      title: SimulatedIncome
      description: Percentiles of the level income that the account and the state pension can keep up, in money
        a year.
    SimulatedProspects:
      properties:
        by_age:
          $ref: '#/components/schemas/IncomeRangeByAge'
        expected_estate:
          type: number
          description: The mean of what is left in the account at the last death.
          format: double
        chance_of_cut:
          type: number
          description: The chance that total income falls by over 10% from one year to the next, at least once in
            life.
          format: double
        equivalent_income:
          type: number
          format: double
        equivalent_income_se:
          type: number
          description: Its standard error.
          format: double
      type: object
      required:
      - by_age
      - expected_estate
      - chance_of_cut
      - equivalent_income
      - equivalent_income_se
      title: SimulatedProspects
      description: What came of one way through retirement.
    SimulationOptions:
      properties:
        paths:
          type: integer
          maximum: 2000000000.0
          minimum: 1.0
          description: Rounded up to a multiple of 8, and to at least 16. The server also limits paths times steps.
          default: 10000
        steps:
          type: integer
          maximum: 20000.0
          minimum: 1.0
          description: 'Time steps from today to retirement. Rounded up so that every birthday is on the grid. A
            `history` has one

            step for each of its periods instead.'
          default: 400
        seed:
          anyOf:
          - type: integer
            maximum: 9007199254740991.0
            minimum: 0.0
            format: int64
          - type: 'null'
          description: The same seed and request give the same result. Left out, one is drawn and reported.
        scheme:
          description: '`exact` transitions for the market, or the paper''s `euler` (Euler-Maruyama) scheme.'
          default: exact
          $ref: '#/components/schemas/Scheme'
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: Replaces the request's or the plan's `glide_path`. Under a protected goal, the goal sets
            its cover.
        history:
          anyOf:
          - $ref: '#/components/schemas/HistoryOptions'
          - type: 'null'
        stress:
          anyOf:
          - $ref: '#/components/schemas/StressOptions'
          - type: 'null'
        strategy:
          description: '`optimal` is the closed form. `constrained` and `glide_path` bear the limits, prices and
            fees in `rules`.'
          default: optimal
          $ref: '#/components/schemas/Strategy'
      additionalProperties: false
      type: object
      title: SimulationOptions
      description: What to simulate, and how finely.
    SimulationRequest:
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
          description: 'Default: the plan''s latest.'
        member:
          $ref: '#/components/schemas/Member'
        simulation:
          $ref: '#/components/schemas/SimulationOptions'
      additionalProperties: false
      type: object
      required:
      - member
      title: SimulationRequest
      description: An advice request, and how to simulate it.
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
        simulation:
          seed: 1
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
        simulation:
          paths: 10000
          seed: 1
          steps: 400
    SimulationResult:
      properties:
        payout:
          $ref: '#/components/schemas/Payout'
        retirement_income:
          $ref: '#/components/schemas/Distribution'
          description: The payout spread over `drawdown_years`, in money a year.
        replacement_ratio:
          anyOf:
          - $ref: '#/components/schemas/Distribution'
          - type: 'null'
          description: Retirement income over expected final salary. Null without a salary.
        total_income:
          anyOf:
          - $ref: '#/components/schemas/SimulatedIncome'
          - type: 'null'
          description: With the state pension, for a member who lives to retire. Null without `state_pension`.
        equivalent_income:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The sure, level income for life that the strategy is worth, in money a year, to a member
            who lives to retire

            and then follows the best draw and mix. Null without `rules` and `lifetime`, or if the state pension
            is unknown.'
        equivalent_income_se:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        probability_ever_negative:
          type: number
          description: The chance of being alive and in debt on some birthday, or at retirement.
          format: double
        by_age:
          $ref: '#/components/schemas/SimulatedAges'
        closed_form:
          anyOf:
          - $ref: '#/components/schemas/PayoutMoments'
          - type: 'null'
          description: 'For `optimal`: the payout under continuous trading.'
        tracking_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'For `optimal`: the root mean square, in money, of the balance at retirement less the paper''s
            W*. Null on a

            history or under a stress test.'
        probability_below_floor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: A survivor's chance of retiring below the advice's `floor`. Null where it has none.
        cohorts:
          items:
            $ref: '#/components/schemas/Cohort'
          type: array
          description: 'On a history: every starting year that leaves time to reach retirement, in order.'
        worst_cohorts:
          items:
            $ref: '#/components/schemas/Cohort'
          type: array
          description: The five of those with the lowest balances, the lowest first.
        member_id:
          anyOf:
          - type: string
          - type: 'null'
        goal:
          type: number
          description: The payout, in money, whose chance is `probability_of_goal`.
          format: double
        paths:
          type: integer
          description: As run, after rounding up.
        steps:
          type: integer
          description: As run, after rounding up.
        seed:
          type: integer
          format: int64
        scheme:
          $ref: '#/components/schemas/Scheme'
        advice:
          $ref: '#/components/schemas/Advice'
          description: The advice for this member and goal.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: The advice's warnings that bear on this result, and its own.
        model_version:
          type: string
        strategy:
          $ref: '#/components/schemas/Strategy'
        assumptions:
          description: The request with every default and the seed filled in. Posting it gives this result.
          $ref: '#/components/schemas/SimulationRequest'
      type: object
      required:
      - payout
      - retirement_income
      - replacement_ratio
      - total_income
      - equivalent_income
      - equivalent_income_se
      - probability_ever_negative
      - by_age
      - closed_form
      - tracking_error
      - probability_below_floor
      - cohorts
      - worst_cohorts
      - member_id
      - goal
      - paths
      - steps
      - seed
      - scheme
      - advice
      - warnings
      - model_version
      - strategy
      - assumptions
      title: SimulationResult
      description: The account as really traded, step by step, with deaths before retirement included.
    SinceLastTime:
      properties:
        continued:
          type: integer
        restarted:
          type: integer
        joiners:
          type: integer
        leavers:
          type: integer
          description: Those of the previous census who are not in the file, or whom it marks as having left.
        refused:
          type: integer
          description: 'Those of the previous census whose rows are refused for any other cause. A later census
            that names this one

            takes them for joiners, so mend their rows and run this one again.'
        restarted_because:
          additionalProperties:
            type: integer
          type: object
          description: The members for each reason. One member may have several.
          examples:
          - pay_changed: 12
        previous_as_of:
          type: string
          format: date
        aspiration_index:
          type: number
          format: double
      type: object
      required:
      - continued
      - restarted
      - joiners
      - leavers
      - refused
      - restarted_because
      - previous_as_of
      - aspiration_index
      title: SinceLastTime
      description: How the members stand to those of the previous census. The first three add up to `rows_advised`.
    SkippedLine:
      properties:
        line:
          type: integer
        reason:
          type: string
          description: title, units (or any other second row of the header), repeated header, total or note.
          examples:
          - total
      type: object
      required:
      - line
      - reason
      title: SkippedLine
      description: A line that holds no member.
    StandardErrors:
      properties:
        short_rate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        mean_reversion:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        long_run_rate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        rate_volatility:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        bond_maturity:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        stock_volatility:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        stock_bond_correlation:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        rate_risk_price:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        stock_risk_price:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - short_rate
      - mean_reversion
      - long_run_rate
      - rate_volatility
      - bond_maturity
      - stock_volatility
      - stock_bond_correlation
      - rate_risk_price
      - stock_risk_price
      title: StandardErrors
      description: Null for a figure that was not estimated, or for which the history cannot give one.
    StatePension:
      properties:
        scheme:
          $ref: '#/components/schemas/PensionScheme'
        growth:
          anyOf:
          - type: number
            maximum: 0.05
            minimum: -0.05
            format: double
          - type: 'null'
          description: How much faster than prices the pension rises until it is earned, as it does with wages.
            Default 0.
        valid_from:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        valid_until:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: After this day an answer warns. Give it with figures of your own.
        amount:
          anyOf:
          - type: number
            maximum: 1000000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'For `flat`: each person''s pension, a year.'
        from_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: For the Age Pension or a flat pension. Default 67.
        growth_in_payment:
          anyOf:
          - type: number
            maximum: 0.05
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'For the Age Pension or a flat pension: how much faster than prices it rises after retirement.
            Default 0.'
        least_drawdown:
          anyOf:
          - items:
              $ref: '#/components/schemas/DrawdownFromAge'
            type: array
            maxItems: 121
          - type: 'null'
          description: The least share of the balance that must be drawn each year, by age.
        preservation_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: An earlier retirement draws a warning.
        single:
          anyOf:
          - $ref: '#/components/schemas/MeansTest'
          - type: 'null'
        couple:
          anyOf:
          - $ref: '#/components/schemas/MeansTest'
          - type: 'null'
        low_deeming_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: 0.0
            format: double
          - type: 'null'
        high_deeming_rate:
          anyOf:
          - type: number
            maximum: 0.25
            minimum: 0.0
            format: double
          - type: 'null'
        income_taper:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The pension lost for each 1 of income over the free amount.
        assets_taper:
          anyOf:
          - type: number
            maximum: 0.01
            minimum: 0.0
            format: double
          - type: 'null'
          description: The pension lost a fortnight for each 1 of assets over the free amount.
        rent_assistance_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: What is paid for each 1 of rent over the threshold.
        annuity_counted:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Of its payments as income, and of its price as an asset.
        annuity_counted_later:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
        annuity_later_age:
          anyOf:
          - type: number
            maximum: 120.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: And at least five years after it is bought.
        claiming_age:
          anyOf:
          - type: number
            maximum: 70.0
            minimum: 62.0
            format: double
          - type: 'null'
          description: 'For Social Security. Default: the age at which income starts, held within 62 to 70.'
        years:
          anyOf:
          - items:
              $ref: '#/components/schemas/BenefitYear'
            type: array
            maxItems: 200
            minItems: 1
          - type: 'null'
        distribution_periods:
          anyOf:
          - items:
              type: number
              maximum: 100.0
              minimum: 2.0
              format: double
            type: array
            maxItems: 60
          - type: 'null'
          description: What the balance is divided by, at each age from 73, to give the required distribution.
      additionalProperties: false
      type: object
      required:
      - scheme
      title: StatePension
      description: 'The state pension. `scheme` is enough, with `amount` for a flat one.


        The other fields override the legal figures in force at `as_of`, which `GET /v1/presets` lists with their
        sources.'
      examples:
      - scheme: au-age-pension
    Strategy:
      type: string
      enum:
      - optimal
      - constrained
      - glide_path
      title: Strategy
    StressEvent:
      type: string
      enum:
      - crash
      - inflation
      - low_equity_premium
      title: StressEvent
    StressOptions:
      properties:
        event:
          description: '`crash`: stock falls at once. `inflation`: for three years prices rise faster than expected,
            and no asset makes up for it. `low_equity_premium`: stock earns less over cash than `market` says, for
            good.'
          $ref: '#/components/schemas/StressEvent'
        when:
          anyOf:
          - $ref: '#/components/schemas/StressTiming'
          - type: 'null'
          description: '`before_retirement` is a crash a year before it, or inflation in its last three years. Default
            `now`.'
        size:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The share of its value that stock loses, by default 0.4; or the extra inflation a year, 0.06;
            or the share of the equity premium that is lost, 0.5.
      additionalProperties: false
      type: object
      required:
      - event
      title: StressOptions
      description: One bad event on every path, which no strategy expects.
    StressTiming:
      type: string
      enum:
      - now
      - before_retirement
      title: StressTiming
    SurfaceLine:
      properties:
        value:
          type: number
          format: double
        riskless_payout:
          type: number
          format: double
        slope:
          type: number
          format: double
        payout_sd:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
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
        glide_path:
          anyOf:
          - $ref: '#/components/schemas/GlidePath'
          - type: 'null'
          description: 'The plan''s own strategy: the benchmark of a protected goal, and of a comparison.'
        member_defaults:
          anyOf:
          - $ref: '#/components/schemas/MemberDefaults'
          - type: 'null'
        drawdown_years:
          anyOf:
          - type: number
            maximum: 60.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The years over which a payout is spread to give retirement income. Default 20.
        as_of:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          description: 'The date of the balance and the short rate. Default: today, UTC.'
        state_pension:
          anyOf:
          - $ref: '#/components/schemas/StatePension'
          - type: 'null'
          description: Adds `income` to the answer.
        income:
          anyOf:
          - $ref: '#/components/schemas/IncomeAssumptions'
          - type: 'null'
        needs:
          anyOf:
          - $ref: '#/components/schemas/NeedsAssumptions'
          - type: 'null'
        lifetime_illustration:
          anyOf:
          - $ref: '#/components/schemas/LifetimeIllustration'
          - type: 'null'
          description: Adds the figures of a 401(k) statement.
        asic_estimate:
          anyOf:
          - $ref: '#/components/schemas/AsicEstimate'
          - type: 'null'
          description: Adds an estimate in wage-deflated dollars. `{}` is enough.
        investment_options:
          anyOf:
          - items:
              $ref: '#/components/schemas/InvestmentOption'
            type: array
            maxItems: 24
            minItems: 1
          - type: 'null'
          description: Adds `options`, the advice as whole percentages of these. It needs `rules`.
        cycle:
          anyOf:
          - $ref: '#/components/schemas/Cycle'
          - type: 'null'
        lifetime:
          anyOf:
          - $ref: '#/components/schemas/LifetimeAssumptions'
          - type: 'null'
          description: 'Adds what a retiree should draw and hold, and each simulated strategy''s equivalent income.
            It needs

            `state_pension`. `{}` is enough.'
        plan:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          description: The name of a stored plan, which supplies whatever is left out.
        plan_version:
          anyOf:
          - type: integer
            maximum: 2147483647.0
            minimum: 1.0
          - type: 'null'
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
              format: double
            type: array
            minItems: 1
          - type: 'null'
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
    TotalIncome:
      properties:
        total:
          $ref: '#/components/schemas/IncomeRange'
        benchmark:
          anyOf:
          - $ref: '#/components/schemas/IncomeRange'
          - type: 'null'
          description: The same under the glide path. Null unless the goal is protected.
        at_median:
          $ref: '#/components/schemas/IncomeSchedule'
          description: What the median balance pays year by year, and the life annuity that it would buy.
        target:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The plan's target. Null if there is none, like the fields after it.
        chance_of_target:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        on_track:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether that chance is at least `income.on_track_chance`.
        extra_contribution:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'For a member who is not on track: how much more a year, before tax and growing with pay,
            would put them on track

            under the benchmark goal. Null if no amount that the plan would suggest does, or if there are no rules.'
        later_retirement_age:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'Where no such amount does: the earliest retirement age that would.'
      type: object
      required:
      - total
      - benchmark
      - at_median
      - target
      - chance_of_target
      - on_track
      - extra_contribution
      - later_retirement_age
      title: TotalIncome
      description: 'The level income that the account and the member''s own state pension can keep up together.


        It is for a member who lives to retire, under `constrained`, or under `optimal` where there are no rules.'
    UploadKind:
      type: string
      enum:
      - life_table
      - projected_table
      - improvement_scale
      - deaths_and_exposures
      title: UploadKind
      description: What a mortality file holds. A projected table has several years, and a life table one.
    Variation:
      properties:
        parameter:
          $ref: '#/components/schemas/Parameter'
        values:
          items:
            type: number
            format: double
          type: array
          minItems: 1
      additionalProperties: false
      type: object
      required:
      - parameter
      - values
      title: Variation
      description: One parameter and the values to try for it, in that parameter's own units.
    Verdict:
      type: string
      enum:
      - better
      - worse
      - too_close_to_call
      title: Verdict
    View:
      type: string
      enum:
      - full
      - short
      title: View
    WarningCount:
      properties:
        code:
          type: string
          description: Stable, for programs. Later releases may add codes.
          examples:
          - borrows_or_shorts
        message:
          type: string
          description: For people. Its wording may change.
        values:
          anyOf:
          - $ref: '#/components/schemas/NoticeValues'
          - type: 'null'
          description: 'What the message quotes, by name. The names may change with the wording. Null in what release
            0.1.0

            stored.'
        members:
          type: integer
      type: object
      required:
      - code
      - message
      - values
      - members
      title: WarningCount
      description: A warning, and how many members drew it.
    WeightFromAge:
      properties:
        from_age:
          type: integer
          maximum: 120.0
          minimum: 0.0
        weight:
          type: number
          maximum: 1.0
          minimum: 0.0
          format: double
      additionalProperties: false
      type: object
      required:
      - from_age
      - weight
      title: WeightFromAge
      description: A limit on stock that holds from one birthday until the next entry's.
    YearKind:
      type: string
      enum:
      - calendar
      - birth
      title: YearKind
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: From `glidecover keys create TENANT`. The local default server needs none.
