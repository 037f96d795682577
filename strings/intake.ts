export const selectors = {
  INTAKE: {
    DESCRIPTION_FIELD: '[data-test="intake-description"]',
    NEXT_BUTTON: '[data-test="intake-next"]',
    /** Unset: `fill-intake-basic` waits for the next screen only where a user says what it looks like. */
    NEXT_STEP: [],
  },
};

export const labels = { INTAKE: { DESCRIPTION_PLACEHOLDER: "Describe what you need", NEXT_BUTTON: "Next" } };

export const paths = { INTAKE: { DASHBOARD: "/intake" } };

export const texts = {
  INTAKE: {
    CONVEYOR_BELT_TITLE: "Replacement conveyor belts",
    CONVEYOR_BELT_REQUEST: "Requesting 500 tons of replacement conveyor belts for Q4 maintenance window.",
    ALT_TITLE: "Rapid supplier onboarding",
    ALT_REQUEST: "Intake for rapid supplier onboarding and risk review.",
    DRAFT_STATUS: "draft",
    SUBMITTED_STATUS: "submitted",
    APPROVED_STATUS: "approved",
  },
};

/** A step file that sends one of these is destructive, whatever it says. */
export const DESTRUCTIVE_DOCUMENTS = ["INTAKE.DELETE_DRAFT"];

export const graphql = {
  INTAKE: {
    GET_REQUEST: `query GetIntakeRequest($id: ID!) {
      intakeRequest(id: $id) { id title status }
    }`,
    CREATE_REQUEST: `mutation CreateIntakeRequest($title: String!, $description: String!) {
      createIntakeRequest(input: { title: $title, description: $description }) { id title status }
    }`,
    UPDATE_STATUS: `mutation UpdateRequestStatus($id: ID!, $status: String!) {
      updateRequestStatus(id: $id, status: $status) { id title status }
    }`,
    UPDATE_METADATA: `mutation UpdateRequestMetadata($id: ID!, $metadata: JSON!) {
      updateRequestMetadata(id: $id, metadata: $metadata) { id title status }
    }`,
    DELETE_DRAFT: `mutation DeleteDraft($id: ID!) {
      deleteDraft(id: $id) { id }
    }`,
  },
};
